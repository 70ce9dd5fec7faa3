import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Save, Trash2 } from 'lucide';
import { checkPersistence, EVICTION_NOTE, mayBeEvicted } from '../../src/app/autosave/persistence';
import { describeWork } from '../../src/app/autosave/recovery';
import type { SavedWork } from '../../src/app/autosave/store';
import { button } from '../base/controls';
import { EditorElement } from '../base/editor-element';

/** Autosaved work that no tab has open. */
@customElement('burin-saved-work')
export class SavedWorkList extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        width: 520px;
      }
      .work {
        display: flex;
        align-items: center;
        gap: 6px;
        padding: 6px 0;
        border-top: 1px solid var(--line);
      }
      .work > div {
        flex: 1;
      }
    `,
  ];

  override firstUpdated(): void {
    void this.editor.recovery.refresh();
    void checkPersistence();
  }

  override render(): TemplateResult {
    const work = this.editor.recovery.work.value;
    return html`
      <p class="muted">
        Every edit is saved in this browser as you go. Work that no tab has open is listed here.
        ${work.length === 0 ? 'There is none at present.' : ''}
      </p>
      ${mayBeEvicted.value ? html`<p>${EVICTION_NOTE}</p>` : nothing}
      ${work.map((saved) => this.row(saved))}
    `;
  }

  private row(work: SavedWork): TemplateResult {
    const { recovery, dialog } = this.editor;
    const restore = (): void => {
      dialog.value = undefined;
      void recovery.restore(work);
    };
    const discard = (): void => {
      if (confirm(`Discard ${describeWork(work)} for good?`)) void recovery.discard(work);
    };
    return html`<div class="work">
      <div class="clipped">
        ${describeWork(work)}<br /><span class="muted"
          >${new Date(work.savedAt).toLocaleString()}</span
        >
      </div>
      ${button({ label: 'Resume', run: restore })}
      ${button({ label: 'Save as a project file', run: () => recovery.saveAsProject(work) }, { icon: Save })}
      ${button({ label: 'Discard', run: discard }, { icon: Trash2 })}
    </div>`;
  }
}
