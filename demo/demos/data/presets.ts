// The playground's rules. Its world is 1280 × 720.

const INTRODUCTION = '// The state is x, y, vx and vy. The pointer is at px, py.';

const PUSH = `let dx = x - px; let dy = y - py
let push = 0.3 * exp(-(dx * dx + dy * dy) / 9000) / 4000
vx += push * dx * dt; vy += push * dy * dt
x += vx * dt; y += vy * dt`;

export const PRESETS: Record<string, string> = {
  Silk: `${INTRODUCTION}
let u = x / 330; let v = y / 330; let w = elapsed / 9000
vx += (0.11 * curlX(u, v, w) - vx) * dt / 450
vy += (0.11 * curlY(u, v, w) - vy) * dt / 450
${PUSH}
if (rand() < dt / 7000) { restart }`,
  Whirlpool: `${INTRODUCTION}
let rx = x - 640; let ry = (y - 360) * 1.8
let far = hypot(rx, ry) + 30
let arm = 0.05 * sin(2 * atan2(ry, rx) + far / 70 - elapsed / 2500)
vx += ((-0.2 * ry - (0.02 + arm) * rx) / far - vx) * dt / 200
vy += ((0.2 * rx - (0.02 + arm) * ry) / far / 1.8 - vy) * dt / 200
${PUSH}
if (far < 45 || rand() < dt / 9000) { restart }`,
  Fountain: `${INTRODUCTION}
vy += 0.0004 * dt
${PUSH}
if (y > 715) { y = 715; vy *= -0.3 - 0.3 * rand() }
if (rand() < dt / 2500) {
  let aim = 0.5 * (rand() - rand()) + 0.25 * sin(elapsed / 900)
  let speed = 0.55 + 0.17 * rand()
  x = 640; y = 710; vx = speed * sin(aim); vy = -speed * cos(aim)
  jump
}`,
  Rose: `${INTRODUCTION}
let turn = index * 2.39996
let reach = 330 * cos(5 * turn) * (0.6 + 0.4 * fract(index / 97))
vx += ((640 + reach * cos(turn + elapsed / 7000) - x) / 90000 - vx / 900) * dt
vy += ((360 + reach * sin(turn + elapsed / 7000) - y) / 90000 - vy / 900) * dt
${PUSH}`,
};
