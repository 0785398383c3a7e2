// Bundles the shell with all that it imports, so the packaged app needs no node_modules.
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export default defineConfig(({ mode }) => {
  // A sandboxed preload script must be one CommonJS file.
  const isPreload = mode === 'preload';
  return {
    logLevel: 'warn',
    ssr: { noExternal: true },
    build: {
      ssr: fromRoot(`electron/${mode}.ts`),
      outDir: fromRoot('dist/electron'),
      emptyOutDir: !isPreload,
      rolldownOptions: {
        external: ['electron'],
        output: { format: isPreload ? 'cjs' : 'es', entryFileNames: isPreload ? 'preload.cjs' : 'main.mjs' },
      },
    },
  };
});
