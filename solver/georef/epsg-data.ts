// A module of its own, because Node and bundlers agree on a static import of JSON but not on a dynamic one.
import table from '../../assets/epsg.json' with { type: 'json' };
import type { EpsgTable } from './epsg.ts';

export default table as unknown as EpsgTable;
