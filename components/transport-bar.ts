import { computed } from '@preact/signals-core';
import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { watch } from '@lit-labs/preact-signals';
import { Pause, Play, Repeat, SkipBack } from 'lucide';
import type { Monitor } from '../src/app/sound/comparison';
import { range } from '../src/core/numbers';
import { formatTime } from '../src/core/quantities';
import { channelName } from '../src/view/lanes';
import { binding, button, choicesOf, dropdown, segments, type Choices } from './base/controls';
import { EditorElement } from './base/editor-element';
import './level-meter';

const MONITOR_LABELS: Record<Monitor, string> = {
  edited: 'Edited',
  original: 'Original',
  removed: 'Removed',
};
const MOST_CHANNEL_BUTTONS = 6;

/** Playback, what is heard, and the channels that edits act on. */
@customElement('burin-transport-bar')
export class TransportBar extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        --label-width: auto;
        container-type: inline-size;
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        gap: 6px;
        padding: clamp(2px, 2vh - 11px, 6px) 12px;
        border-top: 1px solid var(--line);
      }
      .clock {
        flex: none;
        min-width: 84px;
        margin: 0 8px;
        font-size: 16px;
      }
      burin-level-meter {
        flex: 1 1 120px;
        max-width: 380px;
        margin-left: 8px;
      }
      .channels {
        display: flex;
        align-items: center;
        gap: 2px;
        margin-left: auto;
        white-space: nowrap;
      }
      .channels > span {
        margin-right: 6px;
      }
      /* Where room is short, the meter gets it. */
      @container (width < 760px) {
        .channels > span {
          display: none;
        }
        .clock {
          min-width: 0;
          margin: 0 0 0 -4px;
          font-size: 14px;
        }
        button:not(.icon) {
          padding: 0 5px;
        }
        burin-level-meter {
          margin-left: 0;
        }
      }
    `,
  ];

  private readonly clock = computed(() =>
    formatTime(this.editor.player.position.value / this.editor.document.shape.sampleRate),
  );

  override render(): TemplateResult {
    const { player, commands, document } = this.editor;
    const { playback } = commands;
    const tooltip =
      'See and hear the edited sound, the original (O), or only what the edits removed';
    return html`
      ${button(playback.start, { icon: SkipBack })}
      ${button(playback.play, { icon: player.isPlaying.value ? Pause : Play })}
      ${button(playback.loop, { icon: Repeat, pressed: player.loops.value })}
      <span class="clock" role="timer" aria-label="Playhead">${watch(this.clock)}</span>
      ${segments('Listen to', document.shown.monitor, choicesOf(MONITOR_LABELS), tooltip)}
      <burin-level-meter .editor=${this.editor}></burin-level-meter>
      ${document.shape.channelCount > 1 ? this.channels() : nothing}
    `;
  }

  private channels(): TemplateResult {
    const { editedChannels, shape } = this.editor.document;
    const all = range(shape.channelCount);
    const chosen = editedChannels.value;
    if (all.length > MOST_CHANNEL_BUTTONS) {
      const choices: Choices<number> = [
        [-1, 'All channels'],
        ...all.map((channel) => [channel, `Channel ${channel + 1}`] as const),
      ];
      const bound = binding(chosen.length === 1 ? chosen[0] : -1, (channel) => {
        editedChannels.value = channel < 0 ? all : [channel];
      });
      return html`<div class="channels">
        ${dropdown('Edits act on', bound, choices, 'The channels that edits change')}
      </div>`;
    }
    // Switching off the last channel brings the others back, as some channel must be chosen.
    const flip = (flipped: number): void => {
      const next = all.filter((channel) => chosen.includes(channel) !== (channel === flipped));
      editedChannels.value = next.length > 0 ? next : all;
    };
    return html`<div class="channels" role="group" aria-label="Edits act on">
      <span class="muted">Edits act on</span>
      ${all.map((channel) => {
        const text = channelName(channel, all.length);
        const command = { label: `Edit channel ${text}`, run: () => flip(channel) };
        return button(command, { text, pressed: chosen.includes(channel) });
      })}
    </div>`;
  }
}
