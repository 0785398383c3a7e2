// Online sources of tiles, and the addresses that may be given for one.
import { InputError } from '../errors.ts';
import type { Tile } from './tiles.ts';

export interface TileSource {
  name: string;
  /** With `{z}`, `{x}` and `{y}`. */
  address: string;
  attribution: string;
  maxZoom: number;
  /** Whether its terms allow a copy in the briefing. */
  mayPrint: boolean;
}

export const MAP_PRESETS = {
  osm: {
    name: 'OpenStreetMap',
    address: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
    attribution: '© OpenStreetMap contributors, openstreetmap.org/copyright',
    maxZoom: 19,
    // Its tile policy forbids saving tiles for use offline.
    mayPrint: false,
  },
  france: {
    name: 'France, aerial',
    address:
      'https://data.geopf.fr/wmts?SERVICE=WMTS&VERSION=1.0.0&REQUEST=GetTile&STYLE=normal&TILEMATRIXSET=PM_0_19' +
      '&FORMAT=image/jpeg&LAYER=ORTHOIMAGERY.ORTHOPHOTOS&TILEMATRIX={z}&TILEROW={y}&TILECOL={x}',
    attribution: '© IGN, Géoplateforme (Licence Ouverte)',
    maxZoom: 19,
    mayPrint: true,
  },
  netherlands: {
    name: 'Netherlands, aerial',
    address: 'https://service.pdok.nl/hwh/luchtfotorgb/wmts/v1_0/Actueel_ortho25/EPSG:3857/{z}/{x}/{y}.jpeg',
    attribution: '© Beeldmateriaal Nederland, PDOK (CC BY 4.0)',
    maxZoom: 19,
    mayPrint: true,
  },
  switzerland: {
    name: 'Switzerland, aerial',
    address: 'https://wmts.geo.admin.ch/1.0.0/ch.swisstopo.swissimage/default/current/3857/{z}/{x}/{y}.jpeg',
    attribution: '© swisstopo',
    maxZoom: 19,
    mayPrint: true,
  },
  usa: {
    name: 'USA, aerial',
    address:
      'https://basemap.nationalmap.gov/arcgis/rest/services/USGSImageryOnly/MapServer/tile/{z}/{y}/{x}',
    attribution: 'USDA, USGS: The National Map',
    maxZoom: 20,
    mayPrint: true,
  },
} satisfies Record<string, TileSource>;

export const ELEVATION_ADDRESS = 'https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png';

/** Where the app's own server passes tiles on to the page, and the header that names the source to open there. */
export const TILES_PATH = '/tiles/';
export const SOURCE_HEADER = 'Skyrounds-Tile-Source';

const LONGEST_ADDRESS = 2000;

/** `{-y}` counts rows from the south. `{s}` names one of several like servers, of which the first will do. */
export function tileUrl(address: string, { z, x, y }: Tile): string {
  const values: Partial<Record<string, number | string>> = {
    z,
    zoom: z,
    x,
    y,
    '-y': 2 ** z - 1 - y,
    s: 'a',
    r: '',
  };
  return address.replace(/\{([^{}]*)\}/g, (mark, name: string) => String(values[name.toLowerCase()] ?? mark));
}

function addressFault(address: string): string | undefined {
  if (address.length > LONGEST_ADDRESS) return 'is too long';
  const urls = [tileUrl(address, { z: 3, x: 1, y: 2 }), tileUrl(address, { z: 4, x: 5, y: 6 })];
  if (!/^https?:\/\//i.test(address) || !urls.every((url) => URL.canParse(url)))
    return 'is not a web address';
  if (![/\{z(oom)?\}/i, /\{x\}/i, /\{-?y\}/i].every((mark) => mark.test(address)))
    return 'lacks {z}, {x} or {y}';
  const unfilled = /\{[^{}]{0,30}\}/.exec(urls[0]);
  if (unfilled) return `has ${unfilled[0]}, which you must fill in`;
  const [first, second] = urls.map((url) => new URL(url));
  if (first.username || first.password) return 'holds a user name or a password';
  return first.origin === second.origin ? undefined : "has a tile's number in its server's name";
}

/** The address as it will be used. Every tile of it is on one server. */
export function checkedAddress(given: string): string {
  // A browser's address bar escapes the braces.
  const address = given.trim().replace(/%7B/gi, '{').replace(/%7D/gi, '}');
  const fault = addressFault(address);
  if (!fault) return address;
  throw new InputError(
    `The tile address ${fault}.`,
    'Give one such as https://example.org/tiles/{z}/{x}/{y}.png.',
  );
}

export function serverOf(address: string): string {
  return new URL(tileUrl(address, { z: 0, x: 0, y: 0 })).host;
}

/** The media type of a PNG, JPEG or WebP picture, by its first bytes. */
export function pictureType(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  if (head.startsWith('\x89PNG')) return 'image/png';
  if (head.startsWith('\xff\xd8\xff')) return 'image/jpeg';
  return head.startsWith('RIFF') && head.endsWith('WEBP') ? 'image/webp' : undefined;
}
