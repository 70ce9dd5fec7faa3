// Vitest's global set-up: leaves a browser's path in CHROME_PATH, installing one if it must.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

export function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function isRootOnDebian() {
  const release = existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  return process.getuid?.() === 0 && /^ID=debian$/m.test(release);
}

export function installDebianPackages(...names) {
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  execFileSync('apt-get', ['update', '-qq'], options);
  execFileSync('apt-get', ['install', '-y', '-qq', ...names], options);
}

async function install() {
  if (isRootOnDebian()) {
    installDebianPackages('chromium');
    return onPath(NAMES);
  }
  const { default: puppeteer } = await import('puppeteer');
  if (!existsSync(puppeteer.executablePath())) {
    execFileSync('npx', ['puppeteer', 'browsers', 'install', 'chrome'], { stdio: 'inherit' });
  }
  return puppeteer.executablePath();
}

export default async function findBrowser() {
  process.env.CHROME_PATH ||= onPath(NAMES) ?? (await install());
}
