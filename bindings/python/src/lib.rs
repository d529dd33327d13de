//! The compiled half of the Python package. `python/spectrum_sin/_core.pyi` gives its types.

mod arrays;
mod errors;
mod functions;
mod machine;
mod number;
mod program;

use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("NOTICE", spectrum_sin::rom::Image::CREDIT)?;
    module.add_class::<number::PyNumber>()?;
    module.add_class::<machine::Machine>()?;
    module.add_function(wrap_pyfunction!(arrays::apply_to_arrays, module)?)?;
    module.add_function(wrap_pyfunction!(program::run, module)?)?;
    functions::add_to(module)?;
    // The package itself says which names are public.
    module.delattr("__all__")
}
