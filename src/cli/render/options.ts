// The flags of `burin render`, from their text to the library's units.
import type { RecordingShape } from '../../audio/recording';
import { InputError } from '../../core/errors';
import type { FrequencyScale } from '../../core/frequency-scale';
import { formatFrequency, parseDb, parseFrequency, parseNumber } from '../../core/quantities';
import type { Span } from '../../core/span';
import type { AdaptiveRule, AnalysisSettings, Coupling, Quantity } from '../../transform/analysis';
import { checkSettings, frameSizeOf, MAX_PASSES } from '../../transform/settings';
import { isVariant, type Variant } from '../../transform/variants/analyse';
import { COLOUR_MAPS, type ColourMap } from '../../view/colour-map';
import type { FrequencyAxis } from '../../view/frequency-axis';
import { spanOption, wholeNumberOption, type SpanOptions } from '../options';

export interface RenderOptions extends SpanOptions, Variant {
  readonly output: string;
  readonly channel?: string;
  readonly width?: string;
  readonly size: string;
  readonly passes: string;
  readonly lambda?: string;
  readonly adaptive?: AdaptiveRule;
  readonly bias?: string;
  readonly singleFrame?: boolean;
  readonly quantity?: Quantity;
  readonly sharpen?: boolean;
  readonly height?: string;
  readonly scale: FrequencyScale;
  readonly low?: string;
  readonly high?: string;
  readonly floor: string;
  readonly ceiling: string;
  readonly colours: string;
}

/** What to analyse. */
export interface Subject {
  readonly span: Span;
  readonly settings: AnalysisSettings & Variant;
}

/** How a picture looks. */
export interface Look {
  readonly frequency: FrequencyAxis;
  readonly floorDb: number;
  readonly ceilingDb: number;
  readonly colourMap: ColourMap;
}

export function subjectOf(options: RenderOptions, recording: RecordingShape): Subject {
  const { lambda, adaptive = 'sparse', bias = '0', singleFrame, to } = options;
  const { quantity, sharpen, smoother, iq } = options;
  if (isVariant(options) && lambda === undefined)
    throw new InputError(
      `${iq ? '--iq' : `--smoother ${smoother}`} needs a fixed λ. Add --lambda.`,
    );
  const { startSample, endSample } = spanOption(options, recording);
  const coupling: Coupling =
    lambda === undefined
      ? { kind: 'adaptive', rule: adaptive, bias: parseNumber(bias) }
      : { kind: 'fixed', lambda: parseNumber(lambda) };
  const size = frameSizeOf(
    options.size === 'auto' ? 'auto' : Number(options.size),
    recording.sampleRate,
  );
  const passes = wholeNumberOption('--passes', options.passes, 1, MAX_PASSES);
  const settings = {
    size,
    passes,
    coupling,
    singleFrameOrigin: singleFrame ? startSample : undefined,
    ...{ quantity, sharpen, smoother, iq },
  };
  checkSettings(settings);
  const isOneFrame = singleFrame && to === undefined;
  return {
    settings,
    span: { startSample, endSample: isOneFrame ? startSample + size : endSample },
  };
}

export function lookOf(options: RenderOptions, { sampleRate }: RecordingShape): Look {
  const { iq, low = iq ? `${-sampleRate / 2}` : '0', high, floor, ceiling, colours } = options;
  const scale = iq ? 'linear' : options.scale;
  const parse = (text: string): number =>
    iq && text.startsWith('-') ? -parseFrequency(text.slice(1)) : parseFrequency(text);
  const lowHz = Math.max(-sampleRate / 2, parse(low));
  const highHz = Math.min(sampleRate / 2, high === undefined ? Infinity : parse(high));
  if (lowHz >= highHz)
    throw new InputError(`--low ${low} is not below the top, ${formatFrequency(highHz)}.`);
  const floorDb = parseDb(floor);
  const ceilingDb = parseDb(ceiling);
  if (floorDb >= ceilingDb)
    throw new InputError(`--floor ${floor} is not below --ceiling ${ceiling}.`);
  const colourMap = COLOUR_MAPS.find((name) => name === colours.replace('gray', 'grey'));
  if (!colourMap)
    throw new InputError(`--colours takes one of ${COLOUR_MAPS.join(', ')}, not "${colours}".`);
  return { frequency: { scale, lowHz, highHz }, floorDb, ceilingDb, colourMap };
}
