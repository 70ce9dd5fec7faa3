import type { ProcessOperation } from '../../edit/operation';
import { processNamed } from '../../processes/registry';
import type { PortableSound } from '../workers/portable-sound';

/** The sound of each setting that names a file, by the setting's key. */
export function soundsNamedBy(
  { name, settings }: ProcessOperation,
  named: ReadonlyMap<string, PortableSound>,
): Record<string, PortableSound> {
  const { parameters } = processNamed(name);
  const sounds = Object.entries(settings).flatMap(([key, fileName]) => {
    const sound = parameters[key].type === 'file' && named.get(String(fileName));
    return sound ? [[key, sound] as const] : [];
  });
  return Object.fromEntries(sounds);
}
