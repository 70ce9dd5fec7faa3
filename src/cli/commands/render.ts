import { Option, type Command } from 'commander';
import { FREQUENCY_SCALES } from '../../core/frequency-scale';
import { ADAPTIVE_RULES, FRAME_SIZES, QUANTITIES } from '../../transform/analysis';
import { DEFAULT_ANALYSIS } from '../../transform/settings';
import { SMOOTHERS } from '../../transform/variants/smoothers';
import type { RenderOptions } from '../render/options';

export function register(program: Command): void {
  const { size, passes } = DEFAULT_ANALYSIS;
  program
    .command('render')
    .description('draw a spectrogram with axes, or write its magnitudes')
    .argument('<input>', 'audio file')
    .requiredOption('-o, --output <file>', 'a .png picture, or a .npy array of width × (size/2+1)')
    .option('--from <time>', 'start: 1.5, 0:01.500 or 66150smp')
    .option('--to <time>', 'end, exclusive')
    .option('--channel <list>', 'such as 1 or 1,2; a picture stacks them, an array is their RMS')
    .option('--width <columns>', 'columns, without the axes (default: 1600)')
    .addOption(
      new Option('--size <samples>', 'frame size; auto is about 85 ms at any rate')
        .choices([...FRAME_SIZES.map(String), 'auto'])
        .default(String(size), String(size)),
    )
    .addOption(
      new Option('--passes <count>', 'smoothing passes, 1 to 4').default(
        String(passes),
        String(passes),
      ),
    )
    .addOption(
      new Option('--lambda <x>', 'one λ everywhere, from 0 (a Hann STFT) to below 1').conflicts([
        'adaptive',
        'bias',
      ]),
    )
    .addOption(
      new Option('--adaptive <rule>', 'how each cell gets its λ; sparse unless told').choices(
        ADAPTIVE_RULES,
      ),
    )
    .option('--bias <x>', 'from -1, which favours tones, to 1, which favours transients')
    .option('--single-frame', 'the untapered matrix of the frame that starts at --from')
    .addOption(
      new Option('--quantity <name>', 'phase is in radians, and frequency in hertz').choices(
        QUANTITIES,
      ),
    )
    .option('--sharpen', 'move each cell’s power to its instantaneous frequency')
    .addOption(
      new Option('--smoother <name>', 'what smooths across the bins, with --lambda').choices(
        SMOOTHERS,
      ),
    )
    .addOption(
      new Option('--iq', 'read two channels as I and Q, with --lambda').conflicts([
        'channel',
        'scale',
      ]),
    )
    .optionsGroup('Picture options:')
    .option('--height <rows>', 'rows for each channel')
    .addOption(
      new Option('--scale <scale>', 'frequency scale').choices(FREQUENCY_SCALES).default('mel'),
    )
    .option('--low <hz>', 'lowest frequency shown')
    .option('--high <hz>', 'highest frequency shown')
    .option('--floor <db>', 'level of the darkest colour', '-100')
    .option('--ceiling <db>', 'level of the brightest colour', '-15')
    .option('--colours <map>', 'inferno, magma, viridis, cividis, turbo or grey', 'inferno')
    .action(async (input: string, options: RenderOptions) => {
      const { render } = await import('../render/render');
      await render(input, options);
    });
}
