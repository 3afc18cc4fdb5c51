/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/ldpc.h>

#include <utility>

namespace gr::mimosm {

namespace {

constexpr long last_version = 3;

frame_block::port_layout ldpc_decoder_ports(const ldpc_code& code, bool verdict, bool extrinsic)
{
    frame_block::port_layout layout{ { port_group::reals("soft bits", code.sent()) },
                                     { port_group::bits("bits", code.k()) } };
    if (verdict)
        layout.outputs.push_back(port_group::bits("verdict", 1));
    if (extrinsic)
        layout.outputs.push_back(port_group::reals("extrinsic", code.sent()));
    return layout;
}

bool is_whole_up_to(const pmt::pmt_t& value, long most)
{
    return pmt::is_integer(value) && pmt::to_long(value) >= 0 && pmt::to_long(value) <= most;
}

} // namespace

ldpc_block::ldpc_block(const std::string& name, ldpc_code::sptr code, port_layout layout)
    : frame_block(name, std::move(layout)), d_code(std::move(code))
{
}

void ldpc_block::complain(const std::string& text)
{
    if (!std::exchange(d_complained, true))
        d_logger->error("{}", text);
}

std::map<size_t, ldpc_block::transmission> ldpc_block::tagged_frames(const buffers& io,
                                                                     size_t frames)
{
    static const pmt::pmt_t key = pmt::intern("harq");
    const size_t items = layout().inputs[0].items;
    std::vector<tag_t> tags;
    if (io.scheduled)
        get_tags_in_window(tags, 0, 0, frames * items, key);
    std::map<size_t, transmission> found;
    if (!tags.empty() && d_code->config().transmissions > 1) {
        complain("harq tags are ignored, since the code has a list of versions. Give it one rv");
        return found;
    }
    for (const auto& tag : tags) {
        transmission one{ d_code->config().rv[0], 0, true };
        pmt::pmt_t rest = tag.value;
        for (; pmt::is_pair(rest) && pmt::is_pair(pmt::car(rest)); rest = pmt::cdr(rest)) {
            const pmt::pmt_t value = pmt::cdar(rest);
            const std::string name = pmt::write_string(pmt::caar(rest));
            if (name == "rv" && is_whole_up_to(value, last_version))
                one.rv = static_cast<int>(pmt::to_long(value));
            else if (name == "process" && is_whole_up_to(value, max_processes - 1))
                one.process = pmt::to_long(value);
            else if (name == "new" && pmt::is_bool(value))
                one.is_new = pmt::to_bool(value);
            else
                break;
        }
        if (pmt::is_null(rest))
            found[(tag.offset - nitems_read(0)) / items] = one;
        else
            complain(
                "the harq tag " + pmt::write_string(tag.value).substr(0, 100) +
                " is ignored. It must be a dictionary with any of rv (0 to 3), process (0 to " +
                std::to_string(max_processes - 1) + ") and new (True or False)");
    }
    return found;
}

ldpc_encoder::sptr ldpc_encoder::make(const ldpc_code::sptr& code)
{
    return sptr(new ldpc_encoder(
        code, core_create(mimosm_ldpc_encoder_create, mimosm_ldpc_encoder_destroy, core_of(code))));
}

ldpc_encoder::ldpc_encoder(const ldpc_code::sptr& code, core_ptr<mimosm_ldpc_encoder> core)
    : ldpc_block(
          "ldpc_encoder", code,
          { { port_group::bits("bits", code->k()) }, { port_group::bits("coded", code->sent()) } }),
      d_core(std::move(core))
{
}

void ldpc_encoder::run(const buffers& io, size_t frames)
{
    const uint8_t* bits = *io.in<uint8_t>();
    uint8_t* sent = *io.out<uint8_t>();
    mimosm_ldpc_encoder_process(d_core.get(), bits, sent, frames);
    for (const auto& [frame, which] : tagged_frames(io, frames))
        if (which.rv != code()->config().rv[0])
            mimosm_ldpc_encoder_transmit(d_core.get(), bits + frame * code()->k(), which.rv,
                                         sent + frame * code()->sent(), 1);
}

ldpc_decoder::sptr ldpc_decoder::make(const ldpc_code::sptr& code, int iterations, bool early_stop,
                                      bool verdict, bool extrinsic)
{
    const mimosm_ldpc_decoder_config config{ iterations, early_stop, 0 };
    return sptr(new ldpc_decoder(code, verdict, extrinsic,
                                 core_create(mimosm_ldpc_decoder_create,
                                             mimosm_ldpc_decoder_destroy, core_of(code), &config)));
}

ldpc_decoder::ldpc_decoder(const ldpc_code::sptr& code, bool verdict, bool extrinsic,
                           core_ptr<mimosm_ldpc_decoder> core)
    : ldpc_block("ldpc_decoder", code, ldpc_decoder_ports(*code, verdict, extrinsic)),
      d_verdict(verdict),
      d_extrinsic(extrinsic),
      d_core(std::move(core))
{
}

void ldpc_decoder::combine(const float* soft, int rv, float* combined, size_t count)
{
    require_range("rv", rv, 0, last_version);
    const auto guard = lock();
    mimosm_ldpc_decoder_combine(d_core.get(), soft, rv, combined, count);
}

void ldpc_decoder::decode(const float* combined, size_t count, uint8_t* bits, uint8_t* verdicts)
{
    mimosm_ldpc_outputs outputs{};
    outputs.bits = bits;
    outputs.ok = verdicts;
    const auto guard = lock();
    mimosm_ldpc_decoder_process_combined(d_core.get(), combined, count, &outputs);
}

mimosm_ldpc_outputs ldpc_decoder::outputs_at(const buffers& io, size_t frame) const
{
    uint8_t* verdicts = d_verdict ? *io.out<uint8_t>(1) : nullptr;
    float* extrinsic = d_extrinsic ? *io.out<float>(d_verdict ? 2 : 1) : nullptr;
    return { *io.out<uint8_t>() + frame * code()->k(), verdicts ? verdicts + frame : nullptr,
             extrinsic ? extrinsic + frame * code()->sent() : nullptr, nullptr, nullptr };
}

void ldpc_decoder::receive(const transmission& which, const float* soft,
                           const mimosm_ldpc_outputs& outputs)
{
    auto& combined = d_processes[which.process];
    if (which.is_new || combined.empty())
        combined.assign(code()->buffer_size(), 0);
    mimosm_ldpc_decoder_combine(d_core.get(), soft, which.rv, combined.data(), 1);
    mimosm_ldpc_decoder_process_combined(d_core.get(), combined.data(), 1, &outputs);
    if (outputs.extrinsic) {
        std::fill_n(outputs.extrinsic, code()->sent(), 0.F);
        complain(
            "a block with a harq tag has no extrinsic soft bits, so that output is 0. Give the "
            "code a list of versions in place of the tags");
    }
}

void ldpc_decoder::look_at_scale(const float* soft, size_t count)
{
    const float peak = d_warned_of_scale ? 0 : mimosm_ldpc_too_small(soft, count);
    if (peak == 0)
        return;
    d_warned_of_scale = true;
    d_logger->warn(
        "the soft bits are all of about one size, at most {:.2g}, which is too small to "
        "decode well. Give ln P(1)/P(0) on its true scale: check the detector's noise_var, "
        "llr_scale and llr_clip. Hard decisions need a size of 2",
        peak);
}

void ldpc_decoder::run(const buffers& io, size_t frames)
{
    if (io.scheduled)
        look_at_scale(*io.in<float>(), frames * code()->sent());
    const auto soft_at = [&](size_t frame) { return *io.in<float>() + frame * code()->sent(); };
    size_t done = 0;
    const auto decode_up_to = [&](size_t end) {
        if (end == done)
            return;
        const auto outputs = outputs_at(io, done);
        mimosm_ldpc_decoder_process(d_core.get(), soft_at(done), end - done, &outputs);
    };
    for (const auto& [frame, which] : tagged_frames(io, frames)) {
        decode_up_to(frame);
        receive(which, soft_at(frame), outputs_at(io, frame));
        done = frame + 1;
    }
    decode_up_to(frames);
}

} // namespace gr::mimosm
