// The sun, the wind, the floor and the pot, for a turtle that says `handles forces`.
//
// They only ever turn a command, and never move its start, so no joint can come apart.

//@ import turtle/contract

// Whether any of them acts on this plant.
fn has_forces() -> bool {
    return page.ln_model_transform.forces.act != 0u;
}

// Given a command's start and its rotation after any levelling, the rotation to advance along.
fn yielding(c: Command, index: u32, start: Frame) -> vec4f {
    let forces = page.ln_model_transform.forces;
    let length = length_of(c);
    let kind = ln_moves[c.ln_move].style & 15u;
    var force = vec3f();
    if kind == 1u {
        let suppleness = ln_suppleness(c.ln_radii);
        let wind = ln_wind_in(forces, sin(ln_sway_phases(forces, start.position).xy));
        force = (ln_sunwards(start.position) * sqrt(suppleness) + wind * suppleness) * length / forces.span;
    } else if kind == 2u {
        force = forces.flutter * sin(ln_flutter_phases(forces, page.first + index));
    }
    let bent = bend(start.rotation, vec4f(force, 1.0));
    let wanted = heading(bent) * select(1.0, -1.0, length < 0.0);
    let allowed = ln_deflected(start.position, wanted, abs(length), rotate(bent, vec3f(0.0, 0.0, 1.0)));
    return normalize(multiply(vec4f(cross(wanted, allowed), 1.0 + dot(wanted, allowed)), bent));
}

fn ln_sunwards(position: vec3f) -> vec3f {
    let forces = page.ln_model_transform.forces;
    let way = (forces.sun - position) / forces.span;
    return way * forces.pull / max(length(way), 1e-3);
}

// The nearest direction in which a step stays above the floor and out of the pot. The pot is a solid
// cylinder around the Y axis, whose top is at the root. `spare` is the way to go from straight down.
fn ln_deflected(start: vec3f, wanted: vec3f, reach: f32, spare: vec3f) -> vec3f {
    let forces = page.ln_model_transform.forces;
    let step = max(reach, 1e-20);
    var bearing = normalize(select(wanted.xz, spare.xz, length(wanted.xz) < 1e-4));
    var rise = max(wanted.y, min((forces.floor - start.y) / step, 0.0));
    var is_clear = rise == wanted.y;

    let from_axis = length(start.xz);
    let closest = -dot(start.xz, bearing);
    let chord = forces.pot_radius * forces.pot_radius - (from_axis * from_axis - closest * closest);
    let half_chord = sqrt(max(chord, 0.0));
    let level = sqrt(max(1.0 - rise * rise, 0.0));
    // Where the step is over the pot's footprint, and how low it gets there.
    let over = vec2f(max(closest - half_chord, 0.0), min(closest + half_chord, step * level));
    let lowest = start.y + rise * select(over.x / max(level, 1e-6), min((closest + half_chord) / max(level, 1e-6), step), rise < 0.0);
    let is_above = start.y >= min(from_axis - forces.pot_radius, 0.0) - 1e-5 * forces.span;
    if chord > 0.0 && over.x <= over.y && lowest < 0.0 && select(closest > 0.0, rise < 0.0, is_above) {
        is_clear = false;
        if is_above {
            // It ends on the soil, or just clears the far rim.
            let height = max(start.y, 0.0);
            rise = -height / max(min(step, length(vec2f(height, closest + half_chord))), 1e-20);
        } else {
            // It slides along the wall.
            let outwards = start.xz / from_axis;
            let side = vec2f(-outwards.y, outwards.x);
            let sine = min(forces.pot_radius / from_axis, 1.0);
            bearing = side * sine * select(1.0, -1.0, dot(side, bearing) < 0.0) - outwards * sqrt(1.0 - sine * sine);
        }
    }
    return select(vec3f(bearing.x, 0.0, bearing.y) * sqrt(max(1.0 - rise * rise, 0.0)) + vec3f(0.0, rise, 0.0), wanted, is_clear);
}
