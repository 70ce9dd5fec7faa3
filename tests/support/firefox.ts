// A second WebGPU: Firefox's wgpu and Naga, on Mesa's lavapipe.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer from 'puppeteer';
import { installDebianPackages, isRootOnDebian, onPath } from './find-browser';

const NAMES = ['firefox-esr', 'firefox'];
const DRIVERS = '/usr/share/vulkan/icd.d';

function lavapipe() {
  const name = existsSync(DRIVERS) && readdirSync(DRIVERS).find((file) => file.startsWith('lvp_'));
  return name ? join(DRIVERS, name) : undefined;
}

/** Vitest's global set-up: leaves Firefox's path in FIREFOX_PATH, installing it if it can. */
export default function findFirefox() {
  if (!(onPath(NAMES) && lavapipe()) && isRootOnDebian())
    installDebianPackages('firefox-esr', 'mesa-vulkan-drivers');
  const path = process.env.FIREFOX_PATH || onPath(NAMES);
  if (!path) throw new Error('These tests need Firefox. Put it on the PATH, or in FIREFOX_PATH.');
  process.env.FIREFOX_PATH = path;
}

/** Headless. Where there is no lavapipe it takes the machine's own GPU. */
export function launchFirefox({ downloads = undefined } = {}) {
  findFirefox();
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX_PATH,
    env: { ...process.env, ...(lavapipe() && { VK_ICD_FILENAMES: lavapipe() }) },
    extraPrefsFirefox: {
      'dom.webgpu.enabled': true,
      'gfx.webgpu.ignore-blocklist': true,
      ...(downloads && { 'browser.download.folderList': 2, 'browser.download.dir': downloads }),
    },
    protocolTimeout: 600_000,
  });
}
