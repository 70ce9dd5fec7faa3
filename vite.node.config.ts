import { defineConfig } from 'vite';
import { wasmKernels } from './scripts/wasm-plugin.js';

export default defineConfig({
  plugins: [wasmKernels()],
  publicDir: false,
  build: {
    ssr: true,
    outDir: 'dist/node',
    target: 'node20',
    rolldownOptions: {
      input: { burin: 'src/cli/main.ts', index: 'src/index.ts' },
      output: { banner: ({ name }) => (name === 'burin' ? '#!/usr/bin/env node' : '') },
    },
  },
});
