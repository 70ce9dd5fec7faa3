// Installs the locked dependencies, unless they are already there.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

function isInstalled([folder, { version, optional }]) {
  if (!existsSync(new URL(`${folder}/package.json`, root))) return optional === true;
  return readJson(`${folder}/package.json`).version === version;
}

const locked = Object.entries(readJson('package-lock.json').packages).filter(([folder]) => folder);
if (!locked.every(isInstalled)) {
  execSync('npm ci --include=dev --ignore-scripts', { cwd: root, stdio: 'inherit' });
}
