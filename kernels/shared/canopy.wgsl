// The grid around a plant that says how much of the sky each place sees.

const CANOPY_CELLS = 40u;
const CANOPY_SIDE = 1.6;
const CANOPY_CORNER = vec3f(-0.8, -0.02, -0.8);

// From 0 to 1 across the grid.
fn canopy_coordinates(world: vec3f) -> vec3f {
    return (world - CANOPY_CORNER) / CANOPY_SIDE;
}

fn canopy_index(cell: vec3u) -> u32 {
    return cell.x + CANOPY_CELLS * (cell.y + CANOPY_CELLS * cell.z);
}

// The area that a cell holds is counted in this fraction of one of its faces.
const CANOPY_UNITS = 4096.0;
