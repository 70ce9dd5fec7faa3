// A defect that a person has picked out, kept to find others like it in any recording.
import * as v from 'valibot';
import { parseJson, validated, type JsonFile } from '../../core/json';
import { between } from '../../core/schemas';
import { MOST_KNOTS } from '../tail/knots';

export interface DefectTemplate {
  readonly name: string;
  readonly sampleRate: number;
  /** A click is known by its samples, and a long pulse by the knots of its tail. */
  readonly kind: 'click' | 'pulse';
  readonly shape: readonly number[];
}

const LONGEST_TEMPLATE_SECONDS = 0.02;

export const templateSchema = v.pipe(
  v.object({
    name: v.pipe(v.string(), v.maxLength(200)),
    sampleRate: between(8000, 384_000),
    kind: v.picklist(['click', 'pulse']),
    shape: v.pipe(v.array(between(-1e6, 1e6)), v.minLength(4)),
  }),
  v.check(
    ({ kind, shape, sampleRate }) =>
      shape.length <= (kind === 'pulse' ? MOST_KNOTS + 1 : LONGEST_TEMPLATE_SECONDS * sampleRate),
    'its shape is too long',
  ),
  v.check(({ shape }) => shape.some((value) => value !== 0), 'its shape is silent'),
);

export const TEMPLATE_FILE: JsonFile = { noun: 'template', mostBytes: 2 ** 20 };

export function parseTemplate(content: Uint8Array | string): DefectTemplate {
  return validated(templateSchema, parseJson(content, TEMPLATE_FILE), TEMPLATE_FILE.noun);
}

export function serialiseTemplate(template: DefectTemplate): string {
  return `${JSON.stringify(template)}\n`;
}
