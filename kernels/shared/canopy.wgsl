// The grid around a plant that says how much of the sky each place sees.

// Along each side of the grid.
const CANOPY_CELLS = 40u;
// In the plant's frame, where it is one unit across.
const ln_CANOPY_SIDE = 1.6;
const ln_CANOPY_CORNER = vec3f(-0.8, -0.02, -0.8);

// From 0 to 1 across the grid.
fn ln_canopy_coordinates(world: vec3f) -> vec3f {
    return (world - ln_CANOPY_CORNER) / ln_CANOPY_SIDE;
}

fn ln_canopy_index(cell: vec3u) -> u32 {
    return cell.x + CANOPY_CELLS * (cell.y + CANOPY_CELLS * cell.z);
}

// The area that a cell holds is counted in this fraction of one of its faces.
const ln_CANOPY_UNITS = 4096.0;
