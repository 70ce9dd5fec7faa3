import { basename } from 'node:path';
import { formatTime } from '../../core/quantities';
import { countInWords, countKinds } from '../../restore/defect';
import { detectDefects } from '../../restore/detect';
import { listedFrom } from '../../restore/methods';
import { audacityLabels, eventsCsv, reported, reportedDamage } from '../../restore/report';
import type { ReportedDamage, ReportedEvent } from '../../restore/report';
import { unrepairableInWords } from '../../restore/unrepairable';
import { checkOutput, openInput, writeBytes } from '../files';
import { poolOption } from '../options';
import { progressJob } from '../progress';
import { printJson, say } from '../terminal';
import { detectorOption, type DetectCommandOptions } from './options';

function lineOf(
  { kind, channel, start, end }: ReportedEvent | ReportedDamage,
  sampleRate: number,
  remark: string,
): string {
  const time = formatTime(start / sampleRate, 4).padStart(12);
  const length = ((1000 * (end - start)) / sampleRate).toFixed(1).padStart(5);
  return `${time}  ${kind}  channel ${channel}  ${length} ms  ${remark}\n`;
}

function remarkOn({ strength, doubtful }: ReportedEvent): string {
  return `strength ${strength}${doubtful ? '  doubtful' : ''}`;
}

export async function runDetect(input: string, options: DetectCommandOptions): Promise<void> {
  const { method, threshold } = detectorOption(options);
  const { csv, labels } = options;
  const pool = poolOption(options.jobs);
  const { recording } = await openInput(input);
  for (const path of [csv, labels]) if (path !== undefined) checkOutput(path);

  const leastStrength = listedFrom(method, threshold);
  const job = progressJob(`Searching ${basename(input)}`);
  const found = await detectDefects(recording, { method, leastStrength }, { ...job, pool });
  const events = found.events.map((defect) => reported(defect, defect.strength < threshold));

  const { sampleRate } = recording;
  if (csv !== undefined) await writeBytes(csv, eventsCsv(events, sampleRate));
  if (labels !== undefined) await writeBytes(labels, audacityLabels(events, sampleRate));
  const unrepairable = found.unrepairable.map(reportedDamage);
  if (options.json) return printJson({ sampleRate, events, unrepairable });
  const lines = [
    ...events.map((event) => lineOf(event, sampleRate, remarkOn(event))),
    ...unrepairable.map((damage) => lineOf(damage, sampleRate, 'cannot be repaired')),
  ];
  process.stdout.write(lines.join(''));
  const doubtful = events.filter((event) => event.doubtful).length;
  say(`Found ${countInWords(countKinds(events))}${doubtful > 0 ? `, ${doubtful} doubtful` : ''}.`);
  if (unrepairable.length > 0)
    say(`Cannot repair ${unrepairableInWords(unrepairable, 'command')}.`);
}
