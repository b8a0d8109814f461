// Twin of the vertex stages of ../draw.wgsl, and of ../sprite.wgsl. The constants come from src/render/webgl/programs.ts.

uniform usampler2D records;
uniform usampler2D materials;
uniform usampler2D frames;
// The matrix; the eye and the pivot; the facing and the size; the pixels and the corner; the screen and the sheet's size.
uniform vec4 view[5];
// If the run is `alike`, the two vectors that it needs of its one material, and the two of its one frame.
uniform vec4 common_to_all[4];
uniform ivec2 run;

flat out vec4 tint;
// The texel from the frame's corner, or unless it is `framed` the place in the sheet; and then the cut.
out vec4 texel;
// The frame, or unless it is `framed` the places that take in nothing of its neighbours. For a mark, its axes.
flat out vec4 rect;
// The scroll, the layer and the level. For a mark, its centre and its number.
flat out vec4 source;
// How it is sampled, and above that a bit for each side that was trimmed.
flat out int kind;
// The part of the tint that a flash gives.
flat out float white;

uvec4 words_at(usampler2D data, int at) { return texelFetch(data, ivec2(at & (WIDTH - 1), at / WIDTH), 0); }
vec4 floats_at(usampler2D data, int at) { return uintBitsToFloat(words_at(data, at)); }

vec2 direction_of(float rot) {
  float turns = rot / 360.0;
  float angle = (turns - floor(turns + 0.5)) * 6.283185307179586;
  vec2 rough = vec2(cos(angle), sin(angle));
  return rot == 90.0 * floor(4.0 * turns + 0.5) ? floor(rough + 0.5) : rough;
}

bool is_sideways(float turns) { return abs(turns - 2.0) == 1.0; }

vec2 as_stored(vec2 point, vec2 size, float turns) {
  vec2 halfway = turns >= 2.0 ? size - point : point;
  return is_sideways(turns) ? vec2(size.y - halfway.y, halfway.x) : halfway;
}

float level_for(float top_level, float pixels_per_texel) {
  float level = clamp(-log2(max(pixels_per_texel, 1e-6)), 0.0, top_level);
  while (level > 0.0) {
    float shrink = 1.0 / float(1 << int(ceil(level)));
    if (all(lessThan(ceil(rect.xy * shrink), floor((rect.xy + rect.zw) * shrink)))) break;
    level = ceil(level) - 1.0;
  }
  return level;
}

// These three are twins of ../align.wgsl, which has the reasons. `texels` is the size of the frame that fills `box`.
vec4 texel_steps(mat2 axes, vec4 box, vec2 texels, vec2 ratio) {
  return vec4(axes[0] * box.z / texels.x, axes[1] * box.w / texels.y) * ratio.xyxy;
}

void align_text(inout vec2 centre, inout mat2 axes, vec4 box, vec2 texels, vec2 ratio) {
  vec4 steps = texel_steps(axes, box, texels, ratio);
  vec4 whole = round(steps);
  if (any(greaterThan(abs(steps - whole), min(1.0 / view[3].xyxy, 0.01))) || dot(whole, whole) != 2.0) return;
  axes = mat2(whole.xy * texels.x / box.z / ratio, whole.zw * texels.y / box.w / ratio);
  vec2 below = floor(centre);
  vec2 offset = axes * box.xy * ratio;
  centre = (mix(floor(below * ratio + 0.501), floor((below + 1.0) * ratio + 0.501), centre - below) + floor(offset + 0.501) - offset) / ratio;
}

vec2 to_pixel_edge(vec2 point, vec4 steps, vec2 ratio) {
  vec2 size = abs(steps.xy) + abs(steps.zw);
  vec2 fits = vec2(equal(steps.xy * steps.zw, vec2(0.0))) * vec2(lessThan(abs(size - round(size)), 1e-5 * size));
  return fits * (ceil(point * ratio - 0.53125) / ratio - point);
}

vec2 snapped(vec2 centre, vec2 offset, vec2 ratio) {
  vec2 pixel = (centre + offset) * ratio;
  return snaps ? centre + (floor(pixel + 0.501) - pixel) / ratio : centre;
}

void main() {
  int place = run.x + gl_InstanceID * QUADS + ((gl_VertexID >> 2) & (QUADS - 1));
  int record = min(place, run.y - 1) * (long_records ? 3 : 2);
  vec2 corner = vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1) * (place >= run.y ? 0.0 : specks ? 2.0 : 1.0);
  // x, y, rot and scaleX; then scaleY, the material, the frame and the colour.
  vec4 first = floats_at(records, record);
  uvec4 packed_second = words_at(records, record + 1);
  vec3 second = uintBitsToFloat(packed_second.xyz);
  int material = 4 * int(abs(second.y));
  vec4 box = alike ? common_to_all[0] : floats_at(materials, material);
  // The flags, the first frame and the last; then the sampling, the top level and the blend mode.
  vec4 span = alike ? common_to_all[1] : floats_at(materials, material + 2);
  bool is_mixed = int(plain) + int(linear) + int(nearest) + int(marks) > 1;
  vec4 style = is_mixed || folds_add || mipmapped ? floats_at(materials, material + 3) : vec4(0.0);
  int flags = int(span.x);
  int nth = int(clamp(span.y + floor(second.z), span.y, span.z));

  vec4 colour = vec4((uvec4(packed_second.w) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
  // u, v, flash and alpha.
  vec4 third = long_records ? floats_at(records, record + 2) : vec4(0.0);
  float flash = flashes ? clamp(third.z, 0.0, 1.0) : 0.0;
  if (fine_alpha) colour.a = clamp(third.w, 0.0, 1.0);
  if (flashes) colour.rgb = mix(colour.rgb, vec3(1.0), flash);
  white = colour.a * flash;
  tint = vec4(colour.rgb * colour.a, folds_add && style.z == 1.0 ? 0.0 : colour.a);
  kind = is_mixed ? int(style.x) : marks ? MARK : 0;

  vec2 along = direction_of(first.z);
  mat2 axes = mat2(along * first.w, vec2(-along.y, along.x) * second.x);
  vec2 centre = first.xy;
  if (uses_pixels && second.y <= 0.0) centre += view[4].xy;
  else {
    mat2 camera = mat2(view[0].xy, view[0].zw);
    centre = camera * (centre - view[1].xy) + view[1].zw;
    vec2 lengths = max(vec2(length(view[0].xz), length(view[0].yw)), 1e-30);
    bool in_pixels = uses_pixels && (flags & IN_PIXELS) != 0;
    if (uses_pixels && (flags & LINE) != 0) {
      vec2 shown = camera * along;
      vec2 square = vec2(-shown.y, shown.x) * (second.x / max(length(shown), 1e-30));
      axes = mat2(shown * first.w, in_pixels ? square : camera * axes[1] * (view[2].x * view[2].y));
    } else if (uses_pixels && (flags & POINTS) != 0) {
      vec2 turn = camera * along / max(length(camera * along), 1e-30);
      axes = in_pixels ? mat2(turn * first.w, vec2(-turn.y, turn.x) * second.x) : camera * mat2(axes[0], axes[1] * (view[2].x * view[2].y));
    } else {
      if (in_pixels) camera = mat2(camera[0] / lengths, camera[1] / lengths);
      axes = camera * mat2(axes[0] * view[2].x, axes[1] * view[2].y);
    }
  }
  vec2 ratio = view[3].xy / view[2].zw;
  texel = rect = source = vec4(0.0);

  if (marks && kind == MARK) {
    centre = snapped(centre, axes * box.xy, ratio);
    vec2 across = axes[0] * box.z * ratio;
    vec2 down = axes[1] * box.w * ratio;
    centre = (centre + axes * (box.xy + 0.5 * box.zw)) * ratio;
    float area = abs(across.x * down.y - across.y * down.x);
    vec2 margin = 0.5625 * vec2(abs(down.x) + abs(down.y), abs(across.x) + abs(across.y)) / max(area, 1e-20);
    vec2 local = area == 0.0 ? vec2(0.0) : (corner - 0.5) * (1.0 + 2.0 * margin);
    gl_Position = vec4((centre + across * local.x + down * local.y) / view[3].xy * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
    rect = vec4(across.x, -across.y, down.x, -down.y);
    source = vec4(view[3].zw + vec2(centre.x, view[3].y - centre.y), float(nth) - span.y, 0.0);
    return;
  }

  // The layer, the quarter turns and the trimmed sides.
  vec4 stored = vec4(0.0);
  vec4 margin = vec4(0.0);
  if (linear || nearest) {
    rect = alike ? common_to_all[2] : floats_at(frames, 4 * nth);
    stored = alike ? common_to_all[3] : floats_at(frames, 4 * nth + 3);
    source.z = stored.x;
  }
  vec2 size = max(rect.zw, 1.0);
  vec2 untrimmed = box.xy;
  if ((linear || nearest) && framed) {
    vec4 own = floats_at(frames, 4 * nth + 2);
    vec4 given = floats_at(materials, material + 1);
    vec4 trim = floats_at(frames, 4 * nth + 1);
    vec2 whole = (flags & SIZED) != 0 ? given.xy : own.xy;
    vec2 anchor = (flags & ANCHORED) != 0 ? given.zw : own.zw;
    untrimmed = -whole * anchor;
    box = vec4(whole * (trim.xy - anchor), whole * trim.zw);
  }
  vec2 scroll = scrolls ? third.xy : vec2(0.0);
  if (aligns && (flags & TEXT) != 0) align_text(centre, axes, box, size, ratio);
  centre = snapped(centre, axes * untrimmed, ratio);
  if (aligns && nearest && (!is_mixed || kind == NEAREST)) {
    vec4 steps = texel_steps(axes, box, size, ratio);
    vec2 origin = centre + axes * box.xy;
    vec2 shift = to_pixel_edge(origin, steps, ratio);
    centre += shift;
    if (scrolls) {
      mat2 sides = mat2(axes[0] * box.z, axes[1] * box.w);
      scroll = fract(scroll);
      shift -= to_pixel_edge(origin - sides * scroll, steps, ratio);
      scroll += shift * sides / max(vec2(dot(sides[0], sides[0]), dot(sides[1], sides[1])), 1e-30);
    }
  }
  if ((linear || nearest) && framed) {
    int soft = int(stored.z);
    margin = 0.5 * vec4((ivec4(soft) >> ivec4(0, 1, 2, 3)) & 1);
    vec2 texel_size = box.zw / size;
    box = vec4(box.xy - margin.xy * texel_size, (size + margin.xy + margin.zw) * texel_size);
    rect.zw = is_sideways(stored.y) ? size.yx : size;
    kind |= ((soft * 17) >> (4 - int(stored.y))) << 16;
    if (scrolls) source.xy = fract(as_stored(scroll, vec2(0.0), stored.y)) * rect.zw;
    if (mipmapped) source.w = level_for(style.y, ratio.x * min(length(axes[0]) * texel_size.x, length(axes[1]) * texel_size.y));
  }

  vec2 across = axes[0] * box.z;
  vec2 down = axes[1] * box.w;
  float area = across.x * down.y - across.y * down.x;
  float shrink = area == 0.0 ? 0.0 : 1.0 / area;
  // WebGL's rows run upwards, so a pixel's centre on a level edge falls the other way than in WebGPU. A corner that a
  // rasteriser could round onto a row of centres is lifted clear of it: 1/16 of a pixel is the coarsest step allowed.
  float past_centre = fract((centre + axes * (box.xy + box.zw * corner)).y * ratio.y) - 0.5;
  if (abs(past_centre) < 0.03125) corner += vec2(down.x, -across.x) * (shrink * (past_centre + 0.0625) / ratio.y);
  gl_Position = vec4((centre + axes * (box.xy + box.zw * corner)) / view[2].zw * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
  if (specks) texel.zw = corner + vec2(down.y - 0.5 * down.x, 0.5 * across.x - across.y) * (shrink / 512.0);
  if (framed) texel.xy = as_stored((size + margin.xy + margin.zw) * corner - margin.xy, size, stored.y);
  else if (linear || nearest) {
    texel.xy = (rect.xy + rect.zw * corner) / view[4].zw;
    rect = vec4(rect.xy + 0.5, rect.xy + rect.zw - 0.5) / view[4].zwzw;
  }
}
