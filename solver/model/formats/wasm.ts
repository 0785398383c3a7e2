/**
 * In Node, a library finds its WebAssembly beside itself. In a bundle it must be told: the bundler turns
 * `new URL('package/file.wasm', import.meta.url)` into the address of its copy.
 */
export const IN_BROWSER = !import.meta.url.startsWith('file:');
