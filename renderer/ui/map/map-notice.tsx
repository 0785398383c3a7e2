import { Button } from '@mantine/core';
import { IconMapOff } from '@tabler/icons-react';
import { showMap, useMap } from '../../state/map.ts';
import { FailureText } from '../message.tsx';

/** The one notice of a map that has stopped. `isBlank` says that it works, but has nothing for the place in view. */
export function MapNotice({ isBlank }: { isBlank: boolean }) {
  const { source, failure } = useMap();
  if (!source || !(failure || isBlank)) return null;
  return (
    <div className="notice floating" role="status" aria-label="Map notice">
      <IconMapOff size={16} />
      <span>{failure ? <FailureText failure={failure} /> : `${source.name} shows nothing here.`}</span>
      {failure && (
        <Button size="compact-xs" variant="default" onClick={() => void showMap(source)}>
          Try again
        </Button>
      )}
      <Button size="compact-xs" variant="default" onClick={() => void showMap(undefined)}>
        Turn the map off
      </Button>
    </div>
  );
}
