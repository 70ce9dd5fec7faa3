import { signal, SignalWatcher, type Signal } from '@lit-labs/preact-signals';
import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { pickFile } from '../../src/app/download';
import { coverOf } from '../../src/audio/tags/pictures';
import {
  changedTags,
  TAG_FIELDS,
  TAG_NAMES,
  type TagChanges,
  type Tags,
} from '../../src/audio/tags/tags';
import { messageOf } from '../../src/core/errors';
import { button } from '../base/controls';
import { controlStyles } from '../base/styles';
import '../base/text-field';

/** Any other tag has a box only where the file has it. */
const ALWAYS_SHOWN: readonly string[] = ['title', 'artist', 'album', 'track', 'date', 'comment'];
const EXAMPLES: Tags = { track: '3 or 3/12', date: '1959 or 1959-08-17' };

/** The tags and the cover of an export, folded away under a line that sums them up. */
@customElement('burin-tag-fields')
export class TagFields extends SignalWatcher(LitElement) {
  static override styles = [
    controlStyles,
    css`
      summary {
        padding: 6px 0;
        overflow: hidden;
        white-space: nowrap;
        text-overflow: ellipsis;
        cursor: pointer;
      }
      .cover {
        display: flex;
        align-items: center;
        gap: 6px;
        padding: 2px 0;
      }
      img {
        width: 48px;
        height: 48px;
        border-radius: 4px;
        object-fit: cover;
      }
      [role='alert'] {
        color: var(--danger);
      }
    `,
  ];

  /** The source's. */
  @property({ attribute: false }) own: Tags = {};
  @property({ attribute: false }) changes: Signal<TagChanges> = signal({});

  @state() private refusal = '';
  private shown?: { cover: Blob; address: string };

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.addressOf(undefined);
  }

  override render(): TemplateResult {
    const tags = changedTags(this.own, this.changes.value);
    const names = TAG_NAMES.filter((name) => ALWAYS_SHOWN.includes(name) || this.own[name]);
    const words = [...TAG_NAMES.map((name) => tags[name]), tags.cover && 'a cover'].filter(Boolean);
    const address = this.addressOf(tags.cover);
    return html`<details>
      <summary>Tags <span class="muted">${words.join(' · ') || 'none'}</span></summary>
      ${names.map(
        (name) =>
          html`<burin-text-field
            label=${TAG_FIELDS[name].label}
            placeholder=${EXAMPLES[name] ?? ''}
            .value=${tags[name] ?? ''}
            .commit=${(text: string) => this.change({ [name]: text.trim() })}
          ></burin-text-field>`,
      )}
      <div class="field">
        <span>Cover</span>
        <div class="cover">
          ${address ? html`<img alt="The cover" src=${address} />` : nothing}
          ${button({ label: 'Choose a cover…', run: () => this.chooseCover() })}
          ${address ? button({ label: 'Remove', run: () => this.change({ cover: null }) }) : nothing}
        </div>
      </div>
      ${this.refusal ? html`<p role="alert">${this.refusal}</p>` : nothing}
    </details>`;
  }

  private change(changes: TagChanges): void {
    this.changes.value = { ...this.changes.value, ...changes };
  }

  private async chooseCover(): Promise<void> {
    const file = await pickFile();
    try {
      if (file) this.change({ cover: await coverOf(file) });
      this.refusal = '';
    } catch (error) {
      this.refusal = messageOf(error);
    }
  }

  private addressOf(cover?: Blob): string | undefined {
    if (this.shown?.cover === cover) return this.shown?.address;
    if (this.shown) URL.revokeObjectURL(this.shown.address);
    this.shown = cover && { cover, address: URL.createObjectURL(cover) };
    return this.shown?.address;
  }
}
