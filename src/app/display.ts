import { computed, signal } from '@preact/signals-core';
import type { FrequencyScale } from '../core/frequency-scale';
import type { AdaptiveRule, AnalysisSettings } from '../transform/analysis';
import { DEFAULT_ANALYSIS, frameSizeOf, type FrameChoice } from '../transform/settings';
import type { ColourMap } from '../view/colour-map';
import type { LevelRange } from '../view/painter';
import { lambdaPalette, levelPalette } from '../view/palette';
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

  readonly showLambda = signal(false);
  /** Whether the right of the picture is an ordinary Hann STFT, and from what share of the width. */
  readonly split = signal(false);
  readonly splitAt = signal(0.5);
  readonly stftSize = signal(2048);
  readonly followPlayhead = signal(true);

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

  readonly stft = computed((): AnalysisSettings => ({
    size: this.stftSize.value,
    passes: 1,
    coupling: { kind: 'fixed', lambda: 0 },
  }));

  readonly isLambdaMap = computed(() => this.showLambda.value && this.rule.value !== 'fixed');

  readonly palette = computed(() =>
    this.isLambdaMap.value ? lambdaPalette() : levelPalette(this.colourMap.value),
  );

  /** What lies left and right of the split. */
  readonly splitNames = computed(() => [
    this.rule.value === 'fixed' ? `λ ${this.lambda.value.toFixed(2)}` : 'Adaptive',
    `Hann STFT ${this.stftSize.value}`,
  ]);
}
