#pragma once

#include "io/bytes/byte_stream.hpp"
#include "satkit/proof.hpp"

namespace satkit {

/// `check_proof` for bytes from anywhere. As they are read only once, a step that repeats its first
/// literal is taken to have a witness unless the options say DRAT.
ProofCheck check_proof(const KB& kb, ByteStream& bytes, const ProofCheckOptions& options = {},
                       const Limits& limits = {});

}  // namespace satkit
