import { InputError } from '../core/errors';
import { PROCESS_GROUPS, type Process } from '../flow/process';
import * as definitions from './index';

/** In the order of their groups. */
export const PROCESSES: readonly Process[] = (Object.values(definitions) as Process[]).sort(
  (a, b) => PROCESS_GROUPS.indexOf(a.group) - PROCESS_GROUPS.indexOf(b.group),
);

export function findProcess(name: string): Process | undefined {
  return PROCESSES.find((one) => one.name === name || one.aliases?.includes(name));
}

export function processNamed(name: string): Process {
  const found = findProcess(name);
  if (found) return found;
  const names = PROCESSES.map((one) => one.name).join(', ');
  throw new InputError(`There is no process ${JSON.stringify(name)}. There are ${names}.`);
}
