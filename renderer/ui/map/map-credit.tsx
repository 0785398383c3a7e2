import { useMap } from '../../state/map.ts';
import './map.css';

export function MapCredit() {
  const attribution = useMap(({ tiles }) => tiles?.imagery.attribution);
  return attribution && <p className="map-credit">{attribution}</p>;
}
