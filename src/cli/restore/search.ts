import { readFile, stat } from 'node:fs/promises';
import { checkJsonSize } from '../../core/json';
import { isMouth, type Defect } from '../../restore/defect';
import type { SearchOptions } from '../../restore/detect';
import { parseTemplate, TEMPLATE_FILE, type DefectTemplate } from '../../restore/matching/template';
import { listedFrom } from '../../restore/methods';
import { protectInput } from '../files';
import { detectorOption, type DetectorOptions } from './options';

interface Search extends Required<SearchOptions> {
  /** Whether an event that is listed is also to be repaired. */
  readonly isSure: (defect: Defect) => boolean;
}

async function readTemplate(path: string): Promise<DefectTemplate> {
  checkJsonSize((await stat(path)).size, TEMPLATE_FILE);
  protectInput(path);
  return parseTemplate(await readFile(path));
}

/** Mouth clicks are always listed, so that nothing is left without a word. */
export async function searchOption(options: DetectorOptions): Promise<Search> {
  const { method, threshold } = detectorOption(options);
  const { mouthClicks = false, template = [] } = options;
  return {
    method,
    leastStrength: listedFrom(method, threshold),
    mouthClicks: true,
    templates: await Promise.all(template.map(readTemplate)),
    isSure: (defect) => defect.strength >= threshold && (mouthClicks || !isMouth(defect)),
  };
}

/** What follows a count of doubtful events. */
export function mouthHint(count: number): string {
  return count > 0 ? ` (${count} of them mouth clicks: see --mouth-clicks)` : '';
}
