import type { TemplateResult } from 'lit';
import type { Editor } from '../../../src/app/editor';
import type { Trial } from '../../../src/app/processes/trial';
import type { Decision } from '../../../src/flow/process';

/** What a process adds to its panel. `decision` is the latest that was made, if any was. */
export type ProcessPicture<Values = never, Findings = never> = (context: {
  readonly editor: Editor;
  readonly trial: Trial;
  readonly decision?: Decision<Values, Findings>;
}) => TemplateResult | undefined;
