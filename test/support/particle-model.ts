// An emitter's life as a list of events, and its particles by a plain simulation. All numbers are exact in binary.

export type ParticleEvent = { time: number } & ({ rate: number } | { burst: number } | { colour: 0 | 1 | 2 });

export interface ParticleScript {
  readonly start: number;
  readonly capacity: number;
  /** In order of time, counted from `start`. */
  readonly events: ParticleEvent[];
}

export const FIELD = { width: 32, height: 16, life: 128, firstRate: 1 / 4, sweep: 256 };

/** The origin sweeps across, particles fall, and each keeps the colour that was chosen at its birth. */
export function expectedParticles({ capacity, events }: ParticleScript, time: number) {
  const born: { birth: number; colour: number }[] = [];
  let [rate, colour, owed] = [FIELD.firstRate, 0, 0];
  for (let now = 0; now <= time; now++) {
    for (owed += now > 0 ? rate : 0; owed >= 1; owed--) born.push({ birth: now - (owed - 1) / rate, colour });
    for (const event of events.filter((event) => event.time === now)) {
      if ('rate' in event) rate = event.rate;
      else if ('colour' in event) colour = event.colour;
      else born.push(...Array.from({ length: event.burst }, () => ({ birth: now, colour })));
    }
  }
  const rows = Array.from({ length: FIELD.height }, () => Array<string>(FIELD.width).fill('.'));
  const living = born.slice(-capacity).filter(({ birth }) => time - birth < FIELD.life);
  for (const { birth, colour } of living) {
    const x = Math.floor(((birth % FIELD.sweep) / FIELD.sweep) * FIELD.width);
    rows[Math.floor(((time - birth) / FIELD.life) * FIELD.height)][x] = 'RGB'[colour];
  }
  return { picture: rows.map((row) => row.join('')), alive: living.length };
}
