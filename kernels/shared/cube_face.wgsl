// Places on a planet by their two coordinates across one face of a cube.

//@ import shared/midpoint

// How far a place is outside the sphere, in units. The squares are summed in halves, as they do not fit.
fn ln_excess(place: vec3i) -> f32 {
    let high = (place + 32768) >> vec3u(16u);
    let low = place - (high << vec3u(16u));
    let excess = f32(dot(high, high) - 24576 * 24576) * 4294967296.0 + f32(dot(high, low)) * 131072.0;
    return (excess + dot(vec3f(low), vec3f(low))) / (2.0 * SPHERE);
}

// The same for the mesh, whose first midpoints are rounded by up to a quarter of a metre on Earth.
fn ln_mesh_excess(direction: vec3f) -> f32 {
    let ends = select(vec3i(-i32(SPHERE)), vec3i(i32(SPHERE)), direction >= vec3f());
    var apex = vec3i(0, ends.y, 0);
    var left = vec3i(ends.x, 0, 0);
    var right = vec3i(0, 0, ends.z);
    for (var depth = 0u; depth < 16u; depth++) {
        let middle = midpoint(left, right);
        let across = cross(direction_of(apex), direction_of(middle));
        left = select(right, left, dot(across, direction) * dot(across, direction_of(left)) > 0.0);
        right = apex;
        apex = middle;
    }
    return ln_excess(apex);
}

// From across the face and along its axis, to the planet's axes.
fn ln_along_axes(v: vec3i, axis: u32) -> vec3i {
    return select(select(v.yzx, v.zxy, axis == 0u), v, axis == 2u);
}

// How far along the axis the sphere is, as a share of its radius.
fn ln_outwards(across: vec2i) -> f32 {
    return sqrt(max(1.0 - dot(vec2f(across) / SPHERE, vec2f(across) / SPHERE), 0.0));
}

// The place on the mesh's own sphere.
fn ln_place_on_face(across: vec2i, axis: u32, sign: f32) -> vec3i {
    let out = ln_outwards(across);
    let rough = ln_along_axes(vec3i(across, i32(out * SPHERE * sign)), axis);
    return rough + ln_along_axes(vec3i(0, 0, i32(round((ln_mesh_excess(direction_of(rough)) - ln_excess(rough)) / out * sign))), axis);
}

// A place, moved out to an elevation.
fn ln_raised(place: vec3i, elevation: f32) -> vec3i {
    return place + vec3i(round(direction_of(place) * (elevation * planet.amplitude / (planet.radius / SPHERE))));
}
