import { computed, signal } from '@preact/signals-core';
import type { FrequencyScale } from '../core/frequency-scale';
import type { AdaptiveRule, AnalysisSettings, Quantity } from '../transform/analysis';
import type { LambdaRange } from '../transform/lambda-range';
import { DEFAULT_ANALYSIS, frameSizeOf, type FrameChoice } from '../transform/settings';
import type { ColourMap } from '../view/colour-map';
import { hueLegend, levelLegend, type Legend } from '../view/legend';
import type { LevelRange } from '../view/painter';
import { huePalette, levelPalette, withinLambdas, type Hue } from '../view/palette';
import type { Quality } from '../view/tiles';

/** How the picture looks. These settings outlast the document, and never change the sound. */
export class Display {
  /** Of the time axis, in CSS pixels. */
  readonly width = signal(1000);
  /** Of the sound on show. */
  readonly sampleRate = signal(48000);
  /** How far the picture is from finished, under the present settings. */
  readonly quality = signal<Quality>('outdated');
  readonly scale = signal<FrequencyScale>('mel');
  readonly colourMap = signal<ColourMap>('inferno');
  readonly levels = signal<LevelRange>({ floorDb: -100, ceilingDb: -15 });

  readonly size = signal<FrameChoice>('auto');
  readonly passes = signal(DEFAULT_ANALYSIS.passes);
  readonly rule = signal<AdaptiveRule | 'fixed'>('sparse');
  readonly lambda = signal(0.3);
  readonly bias = signal(0);
  readonly singleFrame = signal(false);

  readonly quantity = signal<Quantity>('magnitude');
  readonly sharpen = signal(false);
  readonly showLambda = signal(false);
  /** Whether only the cells whose λ is in `lambdas` are shown, selected and painted. */
  readonly limitsLambda = signal(false);
  readonly lambdas = signal<LambdaRange>({ low: 0.2, high: 0.9 });
  /** Whether the right of the picture is an ordinary Hann STFT, and from what share of the width. */
  readonly split = signal(false);
  readonly splitAt = signal(0.5);
  readonly stftSize = signal(2048);
  readonly followPlayhead = signal(true);

  /** For plain magnitudes, which is what selections are found in. */
  readonly analysis = computed((): AnalysisSettings => {
    const rule = this.rule.value;
    return {
      size: frameSizeOf(this.size.value, this.sampleRate.value),
      passes: this.passes.value,
      coupling:
        rule === 'fixed'
          ? { kind: 'fixed', lambda: this.lambda.value }
          : { kind: 'adaptive', rule, bias: this.bias.value },
      ...(this.singleFrame.value && { singleFrameOrigin: 0 }),
    };
  });

  /** What is drawn. */
  readonly drawn = computed((): AnalysisSettings => {
    const quantity = this.quantity.value;
    return {
      ...this.analysis.value,
      quantity,
      sharpen: quantity === 'magnitude' && this.sharpen.value,
    };
  });

  readonly stft = computed((): AnalysisSettings => ({
    size: this.stftSize.value,
    passes: 1,
    coupling: { kind: 'fixed', lambda: 0 },
    quantity: this.quantity.value,
  }));

  /** Whether the cells on show each have a λ of their own. */
  readonly hasLambdas = computed(
    () => this.rule.value !== 'fixed' && this.quantity.value === 'magnitude',
  );

  readonly lambdaLimit = computed(() =>
    this.hasLambdas.value && this.limitsLambda.value ? this.lambdas.value : undefined,
  );

  private readonly hue = computed((): Hue | undefined => {
    if (this.quantity.value !== 'magnitude') return this.quantity.value;
    return this.hasLambdas.value && this.showLambda.value ? 'lambda' : undefined;
  });

  private readonly wholePalette = computed(() =>
    this.hue.value ? huePalette(this.hue.value) : levelPalette(this.colourMap.value),
  );

  readonly palette = computed(() => {
    const [palette, limit] = [this.wholePalette.value, this.lambdaLimit.value];
    return limit ? withinLambdas(palette, limit) : palette;
  });

  readonly legend = computed((): Legend =>
    this.hue.value
      ? hueLegend(this.hue.value, this.sampleRate.value / this.analysis.value.size)
      : levelLegend(this.levels.value, this.colourMap.value),
  );

  /** What lies left and right of the split. */
  readonly splitNames = computed(() => [
    this.rule.value === 'fixed' ? `λ ${this.lambda.value.toFixed(2)}` : 'Adaptive',
    `Hann STFT ${this.stftSize.value}`,
  ]);
}
