import { InputError } from '../../core/errors';
import { ambisonicOrder, type Layout } from '../conventions';

export const METHODS = ['fastica', 'auxiva', 'beam'] as const;
export type Method = (typeof METHODS)[number];

export const METHOD_NAMES: Readonly<Record<Method, string>> = {
  fastica: 'FastICA',
  auxiva: 'AuxIVA',
  beam: 'the beamformer',
};

export interface SeparateOptions {
  /** `'none'` separates without directions. The default is AmbiX, if the channel count allows it. */
  readonly convention?: Layout;
  /** By default FastICA for dry sound, and AuxIVA for a room. */
  readonly method?: Method;
  /** By default, as many as are found. */
  readonly sourceCount?: number;
  /** FastICA's random start. Runs with one seed repeat exactly. */
  readonly seed?: number;
}

export function defaultLayout(channelCount: number): Layout {
  return ambisonicOrder(channelCount) === undefined ? 'none' : 'ambix';
}

export function checkOptions(
  { method, sourceCount = 1 }: SeparateOptions,
  layout: Layout,
  channelCount: number,
): void {
  if (method === 'beam' && layout === 'none') {
    throw new InputError('The beamformer needs an Ambisonic recording. Choose another method.');
  }
  if (!Number.isInteger(sourceCount) || sourceCount < 1 || sourceCount > channelCount) {
    throw new InputError(
      `${channelCount} channels can be separated into 1 to ${channelCount} sources, not ${sourceCount}.`,
    );
  }
}

export function stemName(source: number): string {
  return `source-${source + 1}`;
}
