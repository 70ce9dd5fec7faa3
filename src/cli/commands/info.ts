import type { Command } from 'commander';
import type { AudioFile, ChannelLayout, Marker } from '../../audio/audio-file';
import { describeFormat } from '../../audio/describe';
import { TAG_FIELDS, TAG_NAMES } from '../../audio/tags/tags';
import { formatTime } from '../../core/quantities';
import { counted } from '../../core/words';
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
  const { tags } = file;
  const layout = layoutText(file.layout);
  const rows = [
    ['Format', describeFormat(file)],
    ['Sample rate', `${file.sampleRate} Hz`],
    ['Channels', `${file.channelCount}${layout && ` (${layout})`}`],
    ['Length', time(file.frameCount)],
    ...(file.tracks?.names ?? []).map((name, index) => [
      `Track ${index + 1}`,
      printable(name) + (index === file.tracks?.open ? ' (shown)' : ''),
    ]),
    ...TAG_NAMES.filter((name) => tags[name]).map((name) => [
      TAG_FIELDS[name].label,
      printable(tags[name] ?? ''),
    ]),
    ...(tags.cover ? [['Cover', `${tags.cover.type}, ${counted(tags.cover.size, 'byte')}`]] : []),
    ...file.markers.map((marker) => ['Marker', markerText(marker)]),
  ];
  return rows.map(([name, value]) => `${name.padEnd(13)}${value.trimEnd()}\n`).join('');
}

function asJson(file: AudioFile): object {
  const { cover, ...tags } = file.tags;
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
    tags,
    cover: cover ? { type: cover.type, size: cover.size } : null,
    tracks: file.tracks?.names ?? null,
    warnings: file.warnings,
  };
}

export function register(program: Command): void {
  program
    .command('info')
    .description("show a file's format, length, tags and markers")
    .argument('<input>', 'audio file')
    .option('--json', 'print JSON')
    .action(async (input: string, { json }: { json?: boolean }) => {
      const { file } = await openInput(input);
      if (json) printJson(asJson(file));
      else process.stdout.write(asText(file));
    });
}
