// Telling the music's own pulses from ticks.

/** Where a tick peaks, and its value there. */
export interface Pulse {
  readonly sample: number;
  readonly height: number;
}

/** The period of the lowest voice, and of 50 Hz buzz, which is De-hum's to take. */
const LONGEST_PERIOD_SECONDS = 0.021;
/** From one pulse of a note to the next, the period changes by no more than this share and a sample or two. */
const JITTER = 0.015;
/** Two pulses are alike if they have one sign, and the larger is under this many times the other. */
const MOST_RATIO = 1.8;
/** Random ticks, a few hundred a second, often make a train of three. */
const SHORTEST_TRAIN = 4;
const KIN_SECONDS = 0.05;

/** An attack is this many times as strong in the three ticks' lengths after it as in those before. */
const [ATTACK_RISE, ATTACK_LENGTHS] = [6, 3];
/** A tick with this many times the energy that follows it is no attack's beginning. */
const TOWERING = 10;

function areAlike(a: Pulse, b: Pulse): boolean {
  const ratio = a.height / b.height;
  return ratio > 1 / MOST_RATIO && ratio < MOST_RATIO;
}

/** Of some pulses in order, those that come evenly spaced and alike, as a bowed, blown or sung note's do. */
export function inTrains<Kind extends Pulse>(
  pulses: readonly Kind[],
  sampleRate: number,
): Set<Kind> {
  const nextAfter = (index: number, period: number): number | undefined => {
    const due = pulses[index].sample + period;
    const slack = JITTER * period + 1.5;
    for (let next = index + 1; pulses[next]?.sample <= due + slack; next++)
      if (pulses[next].sample >= due - slack && areAlike(pulses[index], pulses[next])) return next;
    return undefined;
  };
  const members = new Set<Kind>();
  pulses.forEach((pulse, first) => {
    const last = pulse.sample + LONGEST_PERIOD_SECONDS * sampleRate;
    for (let second = first + 1; pulses[second]?.sample <= last; second++) {
      if (!areAlike(pulse, pulses[second])) continue;
      const train = [first, second];
      while (train.length < SHORTEST_TRAIN) {
        const [before, latest] = train.slice(-2);
        const next = nextAfter(latest, pulses[latest].sample - pulses[before].sample);
        if (next === undefined) break;
        train.push(next);
      }
      if (train.length === SHORTEST_TRAIN) for (const index of train) members.add(pulses[index]);
    }
  });
  return withKin(pulses, members, KIN_SECONDS * sampleRate);
}

/** A bow or a breath is not quite regular, so a train's like close by belong to it too. */
function withKin<Kind extends Pulse>(
  pulses: readonly Kind[],
  members: ReadonlySet<Kind>,
  reach: number,
): Set<Kind> {
  const all = new Set(members);
  pulses.forEach((member, index) => {
    if (!members.has(member)) return;
    for (const step of [-1, 1]) {
      for (let at = index + step; Math.abs(pulses[at]?.sample - member.sample) <= reach; at += step)
        if (areAlike(member, pulses[at])) all.add(pulses[at]);
    }
  });
  return all;
}

/** Of the first differences, so that the bass does not count. */
function trebleEnergy(samples: Float32Array, from: number, length: number): number {
  let sum = 0;
  for (let n = from; n < from + length; n++) sum += (samples[n] - samples[n - 1]) ** 2;
  return sum;
}

/** Whether a sound begins at a tick of `length` samples, and rings on after it. */
export function isAttack(samples: Float32Array, startSample: number, length: number): boolean {
  const reach = ATTACK_LENGTHS * length;
  const after = trebleEnergy(samples, startSample + length, reach);
  return (
    after > ATTACK_RISE * trebleEnergy(samples, startSample - reach, reach) &&
    TOWERING * after > trebleEnergy(samples, startSample, length)
  );
}
