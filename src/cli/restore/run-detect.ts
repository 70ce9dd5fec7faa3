import { basename } from 'node:path';
import type { Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { formatTime, parseTime } from '../../core/quantities';
import { stemOf } from '../../core/words';
import { countInWords, countKinds, scratchesAmong } from '../../restore/defect';
import { detectDefects } from '../../restore/detect';
import { templateAt } from '../../restore/matching/by-template';
import { serialiseTemplate, type DefectTemplate } from '../../restore/matching/template';
import { audacityLabels, eventsCsv, reported, reportedDamage } from '../../restore/report';
import type { ReportedDamage, ReportedEvent } from '../../restore/report';
import { unrepairableInWords } from '../../restore/unrepairable';
import { checkOutput, openInput, writeBytes } from '../files';
import { poolOption } from '../options';
import { progressJob } from '../progress';
import { printJson, say } from '../terminal';
import type { DetectCommandOptions } from './options';
import { mouthHint, searchOption } from './search';

function lineOf(
  { kind, channel, start, end }: ReportedEvent | ReportedDamage,
  sampleRate: number,
  remark: string,
): string {
  const time = formatTime(start / sampleRate, 4).padStart(12);
  const length = ((1000 * (end - start)) / sampleRate).toFixed(1).padStart(5);
  return `${time}  ${kind}  channel ${channel}  ${length} ms  ${remark}\n`;
}

function remarkOn({ strength, doubtful, mouth, recurrence, template }: ReportedEvent): string {
  const remarks = [
    `strength ${strength}`,
    doubtful && 'doubtful',
    mouth && 'mouth',
    recurrence && `scratch ${recurrence.group}`,
    template !== undefined && `like ${JSON.stringify(template)}`,
  ];
  return remarks.filter(Boolean).join('  ');
}

/** The template at `--template-at`, which is saved if that is asked. */
async function takenTemplates(
  recording: Recording,
  { templateAt: at, saveTemplate }: DetectCommandOptions,
): Promise<DefectTemplate[]> {
  if (at === undefined) return [];
  const sample = parseTime(at, recording.sampleRate);
  const name = saveTemplate === undefined ? at : stemOf(basename(saveTemplate));
  const template = await templateAt(recording, sample, name);
  if (saveTemplate !== undefined) await writeBytes(saveTemplate, serialiseTemplate(template));
  return [template];
}

export async function runDetect(input: string, options: DetectCommandOptions): Promise<void> {
  const search = await searchOption(options);
  const { csv, labels, saveTemplate } = options;
  if (saveTemplate !== undefined && options.templateAt === undefined)
    throw new InputError('--save-template needs --template-at, the time of the click or pulse.');
  const pool = poolOption(options.jobs);
  const { recording } = await openInput(input);
  for (const path of [csv, labels, saveTemplate]) if (path !== undefined) checkOutput(path);

  const templates = [...search.templates, ...(await takenTemplates(recording, options))];
  const job = progressJob(`Searching ${basename(input)}`);
  const found = await detectDefects(recording, { ...search, templates }, { ...job, pool });
  const events = found.events.map((defect) => reported(defect, !search.isSure(defect)));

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
  const doubtful = events.filter((event) => event.doubtful);
  const mouths = doubtful.filter(({ mouth }) => mouth).length;
  const doubt = doubtful.length > 0 ? `, ${doubtful.length} doubtful${mouthHint(mouths)}` : '';
  say(`Found ${countInWords(countKinds(events))}${doubt}.`);
  for (const { group, rpm, events: returns } of scratchesAmong(events))
    say(`Scratch ${group} comes back on ${returns.length} turns, at ${rpm} rpm.`);
  if (unrepairable.length > 0)
    say(`Cannot repair ${unrepairableInWords(unrepairable, 'command')}.`);
}
