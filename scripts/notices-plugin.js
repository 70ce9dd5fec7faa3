// Vite plugins that write the licences of all third-party code beside the built page.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');

function noticeOf(folder) {
  const { name, version, license, author, repository } = JSON.parse(read(folder, 'package.json'));
  if (/(^|[^L])GPL/.test(license))
    throw new Error(`${name} is under the ${license}, and cannot ship.`);
  const files = readdirSync(join(ROOT, folder)).filter((file) =>
    /^(licen[cs]e|copying|notice)/i.test(file),
  );
  const texts = files.map((file) => read(folder, file).trim());
  const fallback = `Copyright ${author?.name ?? author ?? 'its authors'}. The package has no licence file.`;
  const heading = [
    '='.repeat(100),
    `${name} ${version} (${license})`,
    repository?.url ?? repository,
  ];
  return [heading.join('\n'), ...(texts.length > 0 ? texts : [fallback])].join('\n\n');
}

/** Workers are bundled apart from the page, so each of their builds needs a `collect()` too. */
export function thirdPartyNotices() {
  const locked = Object.entries(JSON.parse(read('package-lock.json')).packages);
  const folders = new Set(
    locked
      .filter(([folder, { dev, devOptional }]) => folder && !dev && !devOptional)
      .map(([folder]) => folder),
  );
  return {
    collect: () => ({
      name: 'collect-packages',
      renderChunk(_code, { moduleIds }) {
        for (const id of moduleIds) {
          const [folder] = /node_modules\/(.*\/node_modules\/)?(@[^/]+\/)?[^/]+/.exec(id) ?? [];
          if (folder) folders.add(folder);
        }
      },
    }),
    write: () => ({
      name: 'write-notices',
      generateBundle() {
        const parts = [read('scripts/notices-preface.txt'), ...[...folders].sort().map(noticeOf)];
        this.emitFile({
          type: 'asset',
          fileName: 'third-party-notices.txt',
          source: `${parts.join('\n\n')}\n`,
        });
      },
    }),
  };
}
