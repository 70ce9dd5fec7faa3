import type { Command } from 'commander';
import type { AudioFile, ChannelLayout, Marker } from '../../audio/audio-file';
import { describeFormat } from '../../audio/describe';
import { formatTime } from '../../core/quantities';
import { openInput } from '../files';
import { printable, printJson } from '../terminal';

const CONVENTIONS = { ambix: 'AmbiX', 'acn-n3d': 'ACN/N3D', fuma: 'FuMa' };
/** In the order of a channel mask's bits. */
const SPEAKERS = 'L R C LFE Lb Rb Lc Rc Cb Ls Rs T TL TC TR TLb TCb TRb'.split(' ');

function layoutText({ ambisonic, mask = 0 }: ChannelLayout): string {
  if (ambisonic) return `Ambisonic, ${CONVENTIONS[ambisonic]}`;
  return SPEAKERS.filter((_, bit) => mask & (1 << bit)).join(' ');
}

function asText(file: AudioFile): string {
  const time = (sample: number): string => `${formatTime(sample / file.sampleRate)} (${sample}smp)`;
  const markerText = ({ sample, length, label }: Marker): string =>
    `${time(sample)}${length ? ` to ${time(sample + length)}` : ''}  ${printable(label)}`;
  const layout = layoutText(file.layout);
  const rows = [
    ['Format', describeFormat(file)],
    ['Sample rate', `${file.sampleRate} Hz`],
    ['Channels', `${file.channelCount}${layout && ` (${layout})`}`],
    ['Length', time(file.frameCount)],
    ...file.markers.map((marker) => ['Marker', markerText(marker)]),
  ];
  return rows.map(([name, value]) => `${name.padEnd(13)}${value.trimEnd()}\n`).join('');
}

function asJson(file: AudioFile): object {
  return {
    sampleRate: file.sampleRate,
    channels: file.channelCount,
    frames: file.frameCount,
    container: file.container,
    codec: file.codec,
    format: file.sampleFormat ?? null,
    channelMask: file.layout.mask ?? null,
    ambisonic: file.layout.ambisonic ?? null,
    markers: file.markers.map(({ sample, length = 0, label }) => ({ sample, length, label })),
    warnings: file.warnings,
  };
}

export function register(program: Command): void {
  program
    .command('info')
    .description("show a file's format, length and markers")
    .argument('<input>', 'audio file')
    .option('--json', 'print JSON')
    .action(async (input: string, { json }: { json?: boolean }) => {
      const { file } = await openInput(input);
      if (json) printJson(asJson(file));
      else process.stdout.write(asText(file));
    });
}
