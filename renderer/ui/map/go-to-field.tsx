import type { LatLon } from '../../../solver/georef/tangent-plane.ts';
import { parsePlace } from '../../../solver/settings/place-text.ts';
import { TypedInput } from '../fields/typed-input.tsx';

/** `go` may refuse the place, by answering with the reason and the remedy. */
export function GoToField({ go, autoFocus }: { go(place: LatLon): string | undefined; autoFocus?: boolean }) {
  function accept(text: string): string | undefined {
    const place = parsePlace(text);
    return typeof place === 'string' ? place : go({ latitude: place.latitude, longitude: place.longitude });
  }
  return (
    <TypedInput
      label="Go to"
      description="Paste coordinates, a map's link, UTM or a plus code."
      placeholder="latitude, longitude"
      autoFocus={autoFocus}
      text=""
      accept={accept}
    />
  );
}
