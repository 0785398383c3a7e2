import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export default defineConfig({
  root: fromRoot('renderer'),
  plugins: [react()],
  worker: { format: 'es' },
  // The glTF and Draco libraries import Node's modules on paths that a browser never takes, and Vite warns of each.
  logLevel: 'error',
  build: {
    outDir: fromRoot('dist/app'),
    emptyOutDir: true,
    target: 'es2023',
    // The content security policy takes fonts and workers from files only.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    license: { fileName: 'licences.md' },
    rolldownOptions: {
      output: {
        // electron-builder takes .obj files for compiler output, and would leave the sample out of the app.
        assetFileNames: ({ names }) =>
          `assets/[name]-[hash]${names[0]?.endsWith('.obj') ? '.txt' : '[extname]'}`,
      },
    },
  },
});
