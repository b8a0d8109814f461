// Twin of the fragment stages of ../draw.wgsl.

uniform sampler2DArray linear_sheet;
uniform sampler2DArray nearest_sheet;

flat in vec4 tint;
in vec4 texel;
flat in vec4 rect;
flat in vec4 source;
flat in int kind;
flat in float white;

out vec4 colour;

vec4 sampled(sampler2DArray sheet) {
  if (!framed) return textureLod(sheet, vec3(clamp(texel.xy, rect.xy, rect.zw), source.z), 0.0);
  vec2 at = texel.xy;
  if (scrolls) {
    at += source.xy;
    at -= rect.zw * vec2(greaterThanEqual(at, rect.zw)) * vec2(greaterThan(source.xy, vec2(0.0)));
  }
  float size = mipmapped ? float(1 << int(ceil(source.w))) : 1.0;
  at = min(max(rect.xy + at, (ceil(rect.xy / size) + 0.5) * size), (floor((rect.xy + rect.zw) / size) - 0.5) * size);
  vec4 found = textureLod(sheet, vec3(at / vec2(textureSize(sheet, 0).xy), source.z), mipmapped ? source.w : 0.0);
  vec4 soft = vec4((ivec4(kind) >> ivec4(16, 17, 18, 19)) & 1);
  vec4 fade = mix(vec4(1.0), clamp(vec4(texel.xy, rect.zw - texel.xy) + 0.5, 0.0, 1.0), soft);
  return found * (fade.x * fade.y * fade.z * fade.w);
}

vec4 tinted(vec4 found) { return flashes ? found * tint + (found.a - found) * white : found * tint; }

void main() {
  int own = kind & 0xffff;
  colour = tint;
  if (marks && own == MARK) colour *= clamp(mark_coverage(int(source.z), source.xy - gl_FragCoord.xy, mat2(rect.xy, rect.zw)), 0.0, 1.0);
  else if (specks && max(texel.z, texel.w) >= 1.0) colour = vec4(0.0);
  else if (linear && (own == 0 || own == LINEAR)) colour = tinted(sampled(linear_sheet));
  else if (nearest && (own == 0 || own == NEAREST)) colour = tinted(sampled(nearest_sheet));
}
