import { defineConfig } from 'vitest/config';
import { wasmKernels } from './scripts/wasm-plugin.js';

export default defineConfig({
  base: './',
  plugins: [wasmKernels()],
  worker: { format: 'es', plugins: () => [wasmKernels()] },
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
