//! The model for C. `include/spectrum_sin.h` declares and describes what is exported here.
//!
//! A pointer to a result is taken as an `Option<&mut _>`, which has the same form, and is `None`
//! for a null pointer. So only the reading of text is `unsafe`.

#![no_std]

use core::ffi::{CStr, c_char, c_int};
use core::mem::MaybeUninit;

use model::{Function, Number, Operator, Outcome, Report, native};

/// `ZX_PRINT_SIZE`.
const PRINT_SIZE: usize = 16;

/// `zx_number`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Bytes([u8; 5]);

/// Where a result is to go. The caller need not have put anything there.
type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// The statuses for bad input.
#[derive(Clone, Copy)]
enum Refusal {
    Null = -1,
    Bytes = -2,
    Text = -3,
    Range = -4,
}

impl Bytes {
    fn number(self) -> Result<Number, Refusal> {
        Number::from_bytes(self.0).map_err(|_| Refusal::Bytes)
    }
}

/// The status for `outcome`. Only a number is stored.
fn store(outcome: Result<Outcome, Refusal>, result: Out<Bytes>) -> c_int {
    match (outcome, result) {
        (_, None) => Refusal::Null as c_int,
        (Err(refusal), _) => refusal as c_int,
        (Ok(Err(report)), _) => report.code() as c_int,
        (Ok(Ok(number)), Some(result)) => {
            result.write(Bytes(number.to_bytes()));
            0
        }
    }
}

/// # Safety
/// `text` must be null, or point to a string that ends with a zero byte and outlives `'a`.
unsafe fn read<'a>(text: *const c_char) -> Result<&'a str, Refusal> {
    if text.is_null() {
        return Err(Refusal::Null);
    }
    // SAFETY: it is not null, and the caller answers for the rest.
    unsafe { CStr::from_ptr(text) }.to_str().map_err(|_| Refusal::Text)
}

macro_rules! functions {
    ($($name:ident: $function:ident),*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(x: Bytes, result: Out<Bytes>) -> c_int {
            store(x.number().map(|x| native::call(Function::$function, x)), result)
        }
    )*};
}

functions! {
    zx_sin: Sin, zx_cos: Cos, zx_tan: Tan, zx_asn: Asn, zx_acs: Acs, zx_atn: Atn, zx_ln: Ln,
    zx_exp: Exp, zx_sqr: Sqr, zx_int: Int, zx_abs: Abs, zx_sgn: Sgn, zx_neg: Neg, zx_not: Not
}

macro_rules! operators {
    ($($name:ident: $operator:ident),*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(a: Bytes, b: Bytes, result: Out<Bytes>) -> c_int {
            let operate = |a| b.number().map(|b| native::operate(Operator::$operator, a, b));
            store(a.number().and_then(operate), result)
        }
    )*};
}

operators! {
    zx_add: Add, zx_sub: Sub, zx_mul: Mul, zx_div: Div, zx_pow: Pow, zx_and: And, zx_or: Or,
    zx_eq: Eq, zx_ne: Ne, zx_lt: Lt, zx_le: Le, zx_gt: Gt, zx_ge: Ge
}

#[unsafe(no_mangle)]
extern "C" fn zx_from_double(value: f64, result: Out<Bytes>) -> c_int {
    store(Number::from_f64(value).map(Ok).ok_or(Refusal::Range), result)
}

#[unsafe(no_mangle)]
extern "C" fn zx_to_double(x: Bytes) -> f64 {
    x.number().map_or(f64::NAN, Number::to_f64)
}

/// # Safety
/// As for [`read`].
#[unsafe(no_mangle)]
unsafe extern "C" fn zx_typed(text: *const c_char, result: Out<Bytes>) -> c_int {
    let typed = |text| native::is_decimal(text).then(|| native::typed(text)).ok_or(Refusal::Text);
    // SAFETY: the header asks for a C string.
    store(unsafe { read(text) }.and_then(typed), result)
}

/// # Safety
/// As for [`read`].
#[unsafe(no_mangle)]
unsafe extern "C" fn zx_evaluate(text: *const c_char, result: Out<Bytes>) -> c_int {
    let evaluate = |text| native::evaluate(text).map_err(|_| Refusal::Text);
    // SAFETY: the header asks for a C string.
    store(unsafe { read(text) }.and_then(evaluate), result)
}

#[unsafe(no_mangle)]
extern "C" fn zx_print(x: Bytes, text: Out<[u8; PRINT_SIZE]>) -> c_int {
    let Some(text) = text else { return Refusal::Null as c_int };
    let text = text.write([0; PRINT_SIZE]);
    match x.number().map(native::print) {
        Ok(printed) => {
            text[..printed.len()].copy_from_slice(printed.as_bytes());
            0
        }
        Err(refusal) => refusal as c_int,
    }
}

#[unsafe(no_mangle)]
extern "C" fn zx_message(status: c_int) -> *const c_char {
    let messages = [
        (0, c"OK"),
        (Report::NUMBER_TOO_BIG.code() as c_int, c"6 Number too big"),
        (Report::INVALID_ARGUMENT.code() as c_int, c"A Invalid argument"),
        (Report::NONSENSE_IN_BASIC.code() as c_int, c"C Nonsense in BASIC"),
        (Refusal::Null as c_int, c"a pointer is null"),
        (Refusal::Bytes as c_int, c"no Spectrum makes these five bytes"),
        (Refusal::Text as c_int, c"the text is not the decimal or the expression that is needed"),
        (Refusal::Range as c_int, c"the value is NaN, or is beyond about 1.7e38"),
    ];
    let found = messages.into_iter().find(|&(known, _)| known == status);
    found.map_or(c"no function returns this status", |(_, message)| message).as_ptr()
}

/// No input is known to lead here. If one did, it would not unwind into the caller.
#[cfg(not(test))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    // This is the C library's, which the program that calls us already has.
    #[cfg_attr(unix, link(name = "c"))]
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
