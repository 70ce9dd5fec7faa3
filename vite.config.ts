import { defineConfig } from 'vitest/config';
import { portableAacDecoder } from './scripts/aac-plugin.js';
import { wasmKernels } from './scripts/wasm-plugin.js';

export default defineConfig({
  base: './',
  plugins: [wasmKernels(), portableAacDecoder()],
  worker: { format: 'es', plugins: () => [wasmKernels(), portableAacDecoder()] },
  build: { outDir: 'dist/page', target: 'es2023' },
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/find-browser.ts',
    setupFiles: 'tests/support/setup.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
