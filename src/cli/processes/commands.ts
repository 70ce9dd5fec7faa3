// One command for each process, made from its definition.
import { Option, type Command } from 'commander';
import { presetWord, SELECTION_FLAGS } from '../../edit/process-options';
import type { Parameter } from '../../flow/parameters';
import type { Process } from '../../flow/process';
import { defaultOf, flagOf, isRequired, withUnit } from '../../flow/settings';
import { PROCESSES } from '../../processes/registry';
import { withBatchOptions } from '../batch';
import { formatOption } from '../options';
import type { ProcessCommandOptions } from './run';

const SELECTION_OPTIONS = {
  from: ['--from <time>', 'start, as 1.5, 0:01.500 or 66150smp (default: the beginning)'],
  to: ['--to <time>', 'end, exclusive (default: the end)'],
  channel: ['--channel <numbers>', 'channels, from 1, such as 2 or 1,3 (default: all)'],
} as const;

const UNIT_WORDS: Partial<Record<string, string>> = {
  '°': 'degrees',
  '%': 'percent',
  m: 'metres',
  '': 'number',
};

function placeholderOf(parameter: Parameter): string {
  switch (parameter.type) {
    case 'switch':
      return '';
    case 'number':
      return ` <${UNIT_WORDS[parameter.unit] ?? parameter.unit.toLowerCase()}>`;
    case 'duration':
    case 'position':
      return ' <time>';
    case 'text':
      return ` <${parameter.example}>`;
    default:
      return ` <${parameter.type}>`;
  }
}

function helpOf(parameter: Parameter): string {
  const { type, help } = parameter;
  if (type === 'switch' || type === 'file') return help;
  const usual =
    type === 'text' && parameter.default
      ? parameter.format(parameter.default)
      : defaultOf(parameter);
  const notes = [
    type === 'number' &&
      `${withUnit(parameter.least, parameter)} to ${withUnit(parameter.most, parameter)}`,
    type === 'choice' && Object.keys(parameter.choices).join(', '),
    isRequired(parameter)
      ? 'required'
      : `default: ${usual ?? ('unset' in parameter ? parameter.unset : 'off')}`,
  ];
  return `${help} (${notes.filter(Boolean).join('; ')})`;
}

function optionsOf({ parameters, presets, scope }: Process): Option[] {
  const presetWords = Object.keys(presets ?? {}).map(presetWord);
  return [
    ...Object.entries(parameters).map(
      ([key, one]) => new Option(`--${flagOf(key, one)}${placeholderOf(one)}`, helpOf(one)),
    ),
    ...(presets ? [new Option('--preset <name>', `start from: ${presetWords.join(', ')}`)] : []),
    ...SELECTION_FLAGS[scope].map(
      (flag) => new Option(SELECTION_OPTIONS[flag][0], SELECTION_OPTIONS[flag][1]),
    ),
  ];
}

export function registerProcesses(program: Command): void {
  const taken = program.commands.map((command) => command.name());
  for (const definition of PROCESSES) {
    const { name, aliases = [], help, scope, group } = definition;
    // A file of `commands/` may offer a process with options of its own.
    if (program.commands.some((command) => command.name() === name)) continue;
    const command = program
      .command(name)
      .aliases(aliases.filter((alias) => !taken.includes(alias)))
      .description(help)
      .helpGroup(`${group}:`);
    const own = optionsOf(definition);
    for (const option of own) command.addOption(option);
    if (scope === 'sound')
      command.option(
        '--removed <path>',
        'also write what was taken out; for several inputs, a folder',
      );
    withBatchOptions(command)
      .addOption(formatOption())
      .action(async (inputs: string[], common: ProcessCommandOptions) => {
        const given = own.map((option) => [
          option.name(),
          command.getOptionValue(option.attributeName()),
        ]);
        const options = Object.fromEntries(given.filter(([, value]) => value !== undefined));
        await (
          await import('./run')
        ).runLines(`${definition.title}:`, [{ name, options }], inputs, common);
      });
  }
}
