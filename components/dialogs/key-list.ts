import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { version } from '../../package.json';
import type { Command } from '../../src/app/commands';
import { EditorElement } from '../base/editor-element';
import { keyLabel } from '../base/keys';
import { featuresOf } from '../feature';

type Shortcut = Pick<Command, 'label' | 'keys'>;

/** The build puts this code in `editor.js`, and the notices beside it. */
const NOTICES = new URL(/* @vite-ignore */ 'third-party-notices.txt', import.meta.url).href;

const POINTER: readonly Shortcut[] = [
  { label: 'Pan time', keys: ['Wheel'] },
  { label: 'Zoom time at the pointer', keys: ['Mod+wheel'] },
  { label: 'Zoom frequency', keys: ['Alt+wheel'] },
  { label: 'Pan frequency', keys: ['Shift+wheel'] },
  { label: 'Pan with any tool', keys: ['Middle drag'] },
  { label: 'Add to the selection', keys: ['Shift+drag'] },
  { label: 'Subtract from it', keys: ['Alt+drag'] },
  { label: 'What applies to the selection', keys: ['Right click'] },
  { label: 'Put the focus on the picture', keys: ['F6'] },
  { label: 'Break off a drag', keys: ['Escape'] },
];

/** Every key, from the commands themselves. */
@customElement('burin-key-list')
export class KeyList extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        width: 880px;
        max-width: 100%;
        columns: 3;
        column-gap: 32px;
      }
      section {
        padding-top: 1px;
        break-inside: avoid;
      }
      h2 {
        margin-top: 10px;
      }
      div {
        display: flex;
        justify-content: space-between;
        gap: 10px;
        padding: 2px 0;
      }
      p {
        column-span: all;
        margin: 14px 0 0;
      }
      a {
        color: inherit;
      }
      kbd {
        color: var(--accent);
        font: inherit;
        white-space: nowrap;
      }
    `,
  ];

  override render(): TemplateResult[] {
    const { file, tools, selection, nudge, playback, view } = this.editor.commands;
    const own = {
      File: file,
      Tools: tools,
      Selection: selection,
      'Adjusting it': nudge,
      Playback: playback,
      View: view,
    };
    return [
      ...Object.entries(own).map(([title, group]) => this.section(title, Object.values(group))),
      this.section('Pointer', POINTER),
      ...featuresOf(this.editor).flatMap(({ title, commands }) =>
        commands ? this.section(title, commands) : [],
      ),
      html`<p class="muted">
        Burin ${version}, under the MIT licence.
        <a href=${NOTICES} target="_blank">Third-party licences</a>
      </p>`,
    ];
  }

  private section(title: string, shortcuts: readonly Shortcut[]): TemplateResult {
    return html`<section>
      <h2>${title}</h2>
      ${shortcuts.map(({ label, keys }) => keys?.[0] && html`<div>${label}<kbd>${keyLabel(keys[0])}</kbd></div>`)}
    </section>`;
  }
}
