// These are apart from the table of operators, so that a program without formulas need not carry them.
import library from '../../../shaders/compiler/math/formula-ops.wgsl?raw';
import * as math from '../math/formula-ops.js';
import { defineOp, type Op } from './operators.js';

export const FINITE: Op = /* @__PURE__ */ defineOp('finite', 1, math.finite, { library, transparent: true });
export const EXP: Op = /* @__PURE__ */ defineOp('exp', 1, math.exp, { library });
export const LOG: Op = /* @__PURE__ */ defineOp('log', 1, math.log, { library });
export const POW: Op = /* @__PURE__ */ defineOp('pow', 2, math.pow, { library });
export const ATAN2: Op = /* @__PURE__ */ defineOp('atan2', 2, math.atan2, { library });
export const HYPOT: Op = /* @__PURE__ */ defineOp('hypot', 2, math.hypot, { library });
export const LATTICE: Op = /* @__PURE__ */ defineOp('lattice', 3, math.lattice, { library });
