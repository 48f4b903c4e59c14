// What the colour target shows: the picture, or one of the debug views. The numbers are those of `Show`.

const SHOW_NORMALS = 3u;
const SHOW_DETAIL = 4u;
const SHOW_OVERDRAW = 5u;

override SHOW: u32 = 0u;
// The level of detail that a draw has, from 1 for the finest. It is 0 for what has only one.
override DETAIL: u32 = 0u;

// From red at 0, through yellow, green and cyan, to blue at 1.
fn rainbow(share: f32) -> vec3f {
    let hue = 4.0 * saturate(share);
    let colour = saturate(vec3f(2.0 - hue, 2.0 - abs(hue - 2.0), hue - 2.0));
    return colour * colour;
}

// What an opaque surface puts in the colour target. `level` counts as `DETAIL` does.
fn shown_at_level(radiance: vec3f, normal: vec3f, up: vec3f, level: f32) -> vec4f {
    if SHOW == SHOW_NORMALS {
        return vec4f(normal * 0.5 + 0.5, 1.0);
    } else if SHOW == SHOW_DETAIL {
        return vec4f(select(rainbow((level - 1.0) / 4.0), vec3f(0.3), level == 0.0) * (0.7 + 0.3 * dot(normal, up)), 1.0);
    }
    return vec4f(radiance, 1.0);
}
