// The slot `cull`: pass every piece of the page that can be seen to `draw` or `draw_speck`, and then
// call `write_arguments` for every list. It runs once for each page, for the camera and for each shadow cascade.
//
// Size `commands`: those of the page.
// Size `lists`: the indirect draws, which is `LISTS`.

//@ import shared/dispatch
//@ import shared/listing
//@ import shared/piece

// Adds a piece to a list, or returns false if that is full. A tube's first ring faces `facing`; a
// ball is drawn at the piece's start.
fn draw(list: u32, p: Piece, facing: vec3f) -> bool {
    return ln_draw(list, p, facing, page.first + p.index, ln_heat_of(p.index));
}
