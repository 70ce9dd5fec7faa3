// The templates that this browser keeps, for the other sides of a disc.
import { signal } from '@preact/signals-core';
import * as v from 'valibot';
import { templateSchema, type DefectTemplate } from '../../restore/matching/template';

const KEY = 'burin-templates';

function stored(): DefectTemplate[] {
  try {
    return v.parse(v.array(templateSchema), JSON.parse(localStorage.getItem(KEY) ?? '[]'));
  } catch {
    return [];
  }
}

export const shelvedTemplates = signal<readonly DefectTemplate[]>(stored());

/** With no template, it deletes the one of that name. */
export function shelveTemplate(name: string, template?: DefectTemplate): void {
  const all = [...stored().filter((other) => other.name !== name), ...(template ? [template] : [])];
  localStorage.setItem(KEY, JSON.stringify(all));
  shelvedTemplates.value = all;
}
