import type { Control, Settings } from './catalogue.js';
import { element } from './dom.js';

export function initialSettings(controls: readonly Control[], software: boolean): Settings {
  const asked = new URLSearchParams(location.search);
  return Object.fromEntries(
    controls.map(({ name, initial, light, stops }) => {
      const stop = stops?.find((value) => String(value) === asked.get(name));
      return [name, stop ?? (software ? light : undefined) ?? initial];
    }),
  );
}

/** The control writes to `settings`, and calls back once the user has let go. */
export function controlFor({ name, label, stops }: Control, settings: Settings, onChange: () => void): HTMLElement {
  const input = element('input', { name, onchange: onChange });
  const shown = element('output');
  if (stops)
    Object.assign(input, { type: 'range', max: stops.length - 1, value: stops.indexOf(settings[name] as number) });
  else Object.assign(input, { type: 'text', maxLength: 120, value: settings[name] });
  const update = (): void => {
    settings[name] = stops ? stops[input.valueAsNumber] : input.value;
    if (stops) shown.value = input.ariaValueText = settings[name].toLocaleString('en');
  };
  input.oninput = update;
  update();
  return element('label', {}, label, input, shown);
}
