export const APP_SCHEME = 'skyrounds';
export const APP_URL = `${APP_SCHEME}://app/`;

/** Node gives custom schemes no origin, so the address is compared as text. */
export function isAppUrl(url: string | undefined): boolean {
  return url?.startsWith(APP_URL) ?? false;
}

/** Where the shell serves granted files, on the page's own origin. */
export const GRANTS_PATH = '/granted/';
