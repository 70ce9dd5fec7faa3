import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { Download, FolderOpen, Trash2 } from 'lucide';
import type { Repairing } from '../../../src/app/repair/repairing';
import { shelvedTemplates } from '../../../src/app/repair/template-shelf';
import type { DefectTemplate } from '../../../src/restore/matching/template';
import { button } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';

/** The templates of this browser and of this project, each with a tick to search with it. */
@customElement('burin-template-list')
export class TemplateList extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      summary {
        padding: 4px 0;
        cursor: pointer;
      }
      .row {
        margin: 2px 0;
      }
      label {
        flex: 1;
        min-width: 0;
        font-size: 12px;
      }
      .row .icon {
        flex: none;
      }
    `,
  ];

  @property({ attribute: false }) repairing!: Repairing;

  override render(): TemplateResult {
    const { repairing } = this;
    const used = repairing.review.templates.value;
    const all = new Map([...shelvedTemplates.value, ...used].map((one) => [one.name, one]));
    const open = { label: 'Open a template file', run: () => repairing.importTemplate() };
    return html`<details>
      <summary title="Clicks and pulses that were kept, to find in other sides of a disc">
        Templates <span class="muted">${used.length} of ${all.size} in use</span>
      </summary>
      ${[...all.values()].map((template) => this.row(template, used.includes(template)))}
      <div class="row">${button(open, { icon: FolderOpen, text: 'Open a template…' })}</div>
    </details>`;
  }

  private row(template: DefectTemplate, isUsed: boolean): TemplateResult {
    const { repairing } = this;
    const { name } = template;
    const save = { label: `Save ${name} as a file`, run: () => repairing.exportTemplate(template) };
    const remove = { label: `Delete ${name}`, run: () => repairing.deleteTemplate(template) };
    return html`<div class="row">
      <label class="toggle" title="Search with ${name}">
        <input
          type="checkbox"
          aria-label="Search with ${name}"
          .checked=${live(isUsed)}
          @change=${() => repairing.useTemplate(template, !isUsed)}
        />
        <span class="clipped">${name}</span>
      </label>
      ${button(save, { icon: Download })} ${button(remove, { icon: Trash2 })}
    </div>`;
  }
}
