//! The functions of `web/host.js`, which describes them.

use js_sys::Promise;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    pub fn wake();
    pub fn woken() -> Promise;
    pub fn delay(milliseconds: f64) -> Promise;
    pub fn spawn(task: u32);
    pub fn survives(work: &mut dyn FnMut()) -> bool;

    #[wasm_bindgen(js_name = adapterName)]
    pub fn adapter_name() -> String;
    #[wasm_bindgen(js_name = userAgent)]
    pub fn user_agent() -> String;
    pub fn download(name: &str, bytes: &[u8]);
    pub fn pick();
    pub fn share(fragment: &str);
    pub fn copy(text: &str);

    pub fn canvas() -> web_sys::HtmlCanvasElement;
    #[wasm_bindgen(js_name = pixelRatio)]
    pub fn pixel_ratio() -> f32;
    #[wasm_bindgen(js_name = hasFocus)]
    pub fn has_focus() -> bool;
    #[wasm_bindgen(js_name = isHidden)]
    pub fn is_hidden() -> bool;
    #[wasm_bindgen(js_name = takeInput)]
    pub fn take_input() -> String;
    #[wasm_bindgen(js_name = inputOrDelay)]
    pub fn input_or_delay(milliseconds: f64) -> Promise;
    #[wasm_bindgen(js_name = nextRefresh)]
    pub fn next_refresh() -> Promise;
    #[wasm_bindgen(js_name = setTitle)]
    pub fn set_title(title: &str);
    #[wasm_bindgen(js_name = setCursor)]
    pub fn set_cursor(name: &str);
    #[wasm_bindgen(js_name = setCaret)]
    pub fn set_caret(place: Option<Box<[f32]>>);
    #[wasm_bindgen(js_name = setUnsaved)]
    pub fn set_unsaved(has_edits: bool);

    pub fn tell(message: &str);
    #[wasm_bindgen(js_name = notePanic)]
    pub fn note_panic(message: &str);
    pub fn progress(step: &str);
    #[wasm_bindgen(js_name = isLoading)]
    pub fn is_loading() -> bool;
    pub fn reveal();
    pub fn consent(kernels: &str) -> Promise;
}
