// All kernels, in one unit: reading Highway's headers takes longer than compiling any one kernel.
// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include "dsp/kernels/channels-inl.hpp"
#include "dsp/kernels/correlate-inl.hpp"
#include "dsp/kernels/demodulate-inl.hpp"
#include "dsp/kernels/dense-inl.hpp"
#include "dsp/kernels/evidence-inl.hpp"
#include "dsp/kernels/filter-inl.hpp"
#include "dsp/kernels/nerve-inl.hpp"
#include "dsp/kernels/noise-inl.hpp"
#include "dsp/kernels/peaks-inl.hpp"
#include "dsp/kernels/scfb-inl.hpp"
#include "dsp/kernels/spectrum-inl.hpp"
