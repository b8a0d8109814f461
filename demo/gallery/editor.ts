// The rule's editor: presets, a text area, and a fault shown at its line.
import { element, find } from './dom.js';

const panel = find('#editor', HTMLElement);
const text = find('#rule', HTMLTextAreaElement);
const fault = find('#fault', HTMLElement);
const buttons = find('#presets', HTMLElement);

/** Each new rule is compiled, so one is taken only when the typing has paused for this long. */
const PAUSE = 350;

let use: ((text: string) => void) | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function showFault(message: string): void {
  const line = /at line (\d+)/.exec(message)?.[1];
  fault.textContent = message;
  text.ariaInvalid = String(message !== '');
  text.style.setProperty('--fault', line ?? '-9');
}

/** `onGood` is told of each rule that the demo has taken. */
export function openEditor(presets: Record<string, string> | undefined, onGood: (text: string) => void): void {
  const apply = (): void => {
    try {
      use?.(text.value);
      onGood(text.value);
      showFault('');
    } catch (error) {
      showFault((error as Error).message);
    }
  };
  const choose = (preset: string): void => {
    text.value = preset;
    apply();
  };
  clearTimeout(timer);
  use = undefined;
  panel.hidden = !presets;
  if (!presets) return;
  buttons.replaceChildren(
    ...Object.entries(presets).map(([name, preset]) => element('button', { onclick: () => choose(preset) }, name)),
  );
  text.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(apply, PAUSE);
  };
  choose(Object.values(presets)[0]);
}

export function onEdit(given: (text: string) => void): void {
  use = given;
}
