import puppeteer from 'puppeteer';
import { createServer } from 'vite';
import findBrowser from './find-browser';

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--mute-audio',
];

/** Real WebGPU on SwiftShader, so that the GPU code runs on any machine. All five are needed. */
const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
];

/** Headless Chromium. With `webgpu: false` it has no adapter. */
export async function launchBrowser({ webgpu = true, userDataDir = undefined } = {}) {
  await findBrowser();
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return puppeteer.launch({
    executablePath: process.env.CHROME_PATH,
    args: [...QUIET, ...(webgpu ? SOFTWARE_WEBGPU : []), ...sandbox],
    protocolTimeout: 600_000,
    userDataDir,
  });
}

/**
 * A blank page with WebGPU that can import the project's modules. `call('/tests/x.ts', 'f', 1)`
 * runs the module's export `f` there and returns its result, which must be JSON.
 */
export async function openModulePage(launch = launchBrowser) {
  const server = await createServer({
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null },
    // Discovering a dependency midway would reload the page under a running test.
    optimizeDeps: { noDiscovery: true, include: ['fft.js', 'ml-matrix'] },
  });
  await server.listen();
  const browser = await launch();
  const page = await browser.newPage();
  page.on('console', (message) => {
    if (['error', 'warn'].includes(message.type())) console.warn(message.text());
  });
  await page.goto(`${server.resolvedUrls.local[0]}tests/support/blank.html`);
  return {
    page,
    // Text, because the test runner rewrites any `import()` that it finds in a function.
    call: (module, name, ...args) =>
      page.evaluate(`import('${module}').then((m) => m.${name}(...${JSON.stringify(args)}))`),
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
