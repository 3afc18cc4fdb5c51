/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/csi_match.h"
#include "checks/upstream.h"
#include <gnuradio/mimosm/ofdm_demodulator.h>

#include <algorithm>
#include <cmath>

/* NOLINTBEGIN(misc-no-recursion): a reader asks those upstream, and a flowgraph has no loop */
namespace gr::mimosm {

namespace {

using outcome = csi_mismatch::outcome;
using verdict = std::optional<csi_mismatch>;

/* One matrix input, with all that is known of it. */
struct reading {
    const frame_block& block;
    const port_group& input;
    const csi_format& format;
    lineage matrices, main; /* where it comes from, and where input 0 does */
};

bool has_hold(const port_group& input) { return input.when != port_group::timing::each_frame; }

std::string hold_name(const port_group& input)
{
    return input.name == "known" ? "known_hold" : "hold";
}

bool is_whole(double value) { return value >= 1 && same_rate(value, std::round(value)); }

std::string what_it_sends(const csi_format& format)
{
    if (!format.hold)
        return format.source;
    return fmt::format("{} has hold={}", format.source, *format.hold) +
           (format.subcarriers > 1 ? fmt::format(" and {} subcarriers", format.subcarriers) : "");
}

std::string what_it_takes(const frame_block& block, const port_group& input)
{
    const size_t uses = has_hold(input) ? input.period : block.layout().frame_uses;
    if (has_hold(input) && input.items == 1)
        return fmt::format("{} has {}={}", block.alias(), hold_name(input), uses);
    if (input.items == uses)
        return block.alias() + " takes a matrix for each item of its first input (hold=1)";
    return fmt::format("{} takes {} matrices for every {} channel uses", block.alias(), input.items,
                       uses);
}

/* `needed` is the reader's channel uses for each matrix that comes. */
std::string cure_for(const frame_block& block, const port_group& input, const csi_format& format,
                     double needed)
{
    const bool settable = has_hold(input) && input.items == 1;
    const auto set = [&](double hold) {
        return fmt::format("Set {}={:.0f} on {}", hold_name(input), hold, block.alias());
    };
    if (format.subcarriers > 1)
        return settable && needed == 1
                   ? set(1)
                   : fmt::format(
                         "Give {} the hold of one OFDM symbol, prefix included, and read its "
                         "matrices with hold=1 behind an ofdm_demodulator with the same "
                         "subcarriers; or leave out its fft_size",
                         format.source);
    const double taken = 1 / items_per_use(block, input);
    const double theirs = static_cast<double>(format.hold.value_or(0)) * taken / needed;
    const std::string there = is_whole(theirs) && std::isfinite(theirs)
                                  ? fmt::format("hold={:.0f} on {}", theirs, format.source)
                                  : "";
    if (settable && (std::isinf(needed) || is_whole(needed)))
        return set(std::isinf(needed) ? 0 : needed) + (there.empty() ? "" : ", or " + there);
    if (std::isfinite(needed) && is_whole(needed / taken))
        return fmt::format("Put a Repeat block with an interpolation of {:.0f} between them",
                           needed / taken) +
               (there.empty() ? "" : ", or set " + there);
    return there.empty() ? "Give " + format.source + " a hold that covers one of its matrices"
                         : "Set " + there;
}

std::string rate_message(const frame_block& block, const port_group& input,
                         const csi_format& format, double needed)
{
    return fmt::format("{}, but {}. {}", what_it_sends(format), what_it_takes(block, input),
                       cure_for(block, input, format, needed));
}

/* The hold that a reader has if nothing changes the rate between it and the source. */
uint64_t plain_hold(const csi_format& format) { return format.subcarriers > 1 ? 1 : *format.hold; }

/* A matrix for ever may be the first of a stream that has the default hold. */
bool holds_differ(const frame_block& block, const port_group& input, const csi_format& format)
{
    if (!format.hold ||
        (has_hold(input) ? input.items : input.items / block.layout().frame_uses) != 1)
        return false;
    const uint64_t hold = has_hold(input) ? input.period : 1;
    return hold != plain_hold(format) &&
           !(hold == 0 && *format.hold == 1 && format.subcarriers == 1);
}

std::string plain_message(const frame_block& block, const port_group& input,
                          const csi_format& format)
{
    const uint64_t hold = plain_hold(format);
    return rate_message(block, input, format, hold ? static_cast<double>(hold) : INFINITY);
}

bool is_transmitter(const frame_block& block) { return block.layout().outputs[0].name == "tx"; }

/* Whether the block that applied these matrices to the signal finds fault with them itself. */
bool has_complained(const route& way, const csi_format& format)
{
    if (!way.reader || way.block->alias() != format.source)
        return false;
    size_t port = 0;
    for (const auto* group = way.reader->layout().inputs.data(); group != way.reader_input; group++)
        port += group->ports();
    const auto found = find_mismatch(*way.reader, port, *way.reader_input, format, {});
    return found && found->result != outcome::may_stall;
}

/* The reader takes the matrices of `common` at another rate than its first input does. */
csi_mismatch out_of_step(const reading& r, const route& common, const route& other, double needed)
{
    const outcome result = r.input.is_for_ever() ? outcome::goes_on : outcome::stalls;
    csi_format format = r.format;
    if (common.output->is_matrix() && common.block->describe(*common.output).hold)
        format = common.block->describe(*common.output);
    if (other.reader && !holds_differ(r.block, r.input, format) &&
        holds_differ(*other.reader, *other.reader_input, format)) {
        if (has_complained(other, format))
            return { "", result };
        if (is_transmitter(*other.reader))
            return { plain_message(*other.reader, *other.reader_input, format), result };
    }
    return { rate_message(r.block, r.input, format, needed), result };
}

/* How the blocks that feed both inputs settle it. */
struct comparison {
    bool related = false, settled = false;
    verdict mismatch;
};

comparison compare_rates(const reading& r)
{
    const double first = items_per_use(r.block, r.block.layout().inputs[0]);
    const double taken = 1 / items_per_use(r.block, r.input);
    comparison found;
    for (const route& common : r.matrices.routes) {
        const route* other = nullptr;
        bool agrees = false;
        for (const route& way : r.main.routes) {
            if (way.block != common.block)
                continue;
            found.related = true;
            const double needed = common.uses / (way.uses * first);
            agrees |= same_rate(needed, taken);
            other = other || std::isnan(needed) ? other : &way;
        }
        if (other && !agrees)
            return { true, true,
                     out_of_step(r, common, *other, common.uses / (other->uses * first)) };
        if (agrees && common.block->layout().inputs.empty())
            return { true, true, {} };
        found.settled |= agrees;
    }
    return found;
}

bool has_demodulator(const lineage& signal)
{
    return std::any_of(signal.routes.begin(), signal.routes.end(),
                       [](const route& way) { return way.demodulator; });
}

/* With no rates to go by, the two holds should be the same. */
verdict compare_holds(const reading& r, bool related)
{
    if (r.matrices.first_items != 1 || !holds_differ(r.block, r.input, r.format))
        return {};
    for (const route& way : r.main.routes)
        if (has_complained(way, r.format))
            return {};
    // A precoder may come before the pilots are added. The channel behind it then knows better.
    if (!related &&
        (has_demodulator(r.main) || (is_transmitter(r.block) && r.matrices.first.shared)))
        return {};
    const bool doubtful = related && !r.input.is_for_ever() && *r.format.hold;
    return csi_mismatch{ plain_message(r.block, r.input, r.format),
                         doubtful ? outcome::may_stall : outcome::goes_on };
}

verdict compare_inputs(const reading& r, const csi_format& first)
{
    if (r.matrices.first_items != 1 || r.main.first_items != 1 || !r.format.hold || !first.hold ||
        plain_hold(r.format) == plain_hold(first))
        return {};
    return csi_mismatch{ fmt::format(
        "{} takes one matrix from each input at a time, but {} and {}. "
        "Give both the same hold",
        r.block.alias(), what_it_sends(first), what_it_sends(r.format)) };
}

verdict check_rate(const reading& r, const std::optional<csi_format>& first)
{
    const auto& inputs = r.block.layout().inputs;
    if (&r.input == inputs.data())
        return {};
    const comparison rates = compare_rates(r);
    if (rates.settled)
        return rates.mismatch;
    if (inputs[0].is_matrix())
        return first ? compare_inputs(r, *first) : verdict();
    return compare_holds(r, rates.related);
}

/* A row of H may serve as a column of weights. */
verdict check_shape(const reading& r)
{
    const size_t rows = r.input.shape[0], columns = r.input.shape[1];
    const csi_format& format = r.format;
    const bool as_weights = r.input.name == "precoder" && columns == 1 && format.rows == 1;
    if (!r.matrices.first.plain || as_weights || (rows == format.rows && columns == format.columns))
        return {};
    return csi_mismatch{ fmt::format(
        "{} sends matrices of {}x{}, but {} takes {}x{} as {}. Give both the same {}",
        format.source, format.rows, format.columns, r.block.alias(), rows, columns, r.input.name,
        r.input.name == "precoder" ? "n_tx and streams"
                                   : "n_rx and n_tx, the codebook's included") };
}

/* For a reader that takes the subcarriers of a hold together. */
verdict check_subcarriers(const reading& r)
{
    const auto& layout = r.block.layout();
    const bool together =
        has_hold(r.input) || (&r.input == layout.inputs.data() ? layout.outputs[0].is_matrix()
                                                               : r.input.items < layout.frame_uses);
    if (!together || !r.matrices.first.plain || r.input.items == 1 || r.format.subcarriers == 1 ||
        r.input.items == r.format.subcarriers)
        return {};
    return csi_mismatch{ fmt::format(
        "{} has {} subcarriers, but {} has {}. Give both the same subcarriers", r.format.source,
        r.format.subcarriers, r.block.alias(), r.input.items) };
}

std::string bins_text(const csi_format& format)
{
    std::string text =
        fmt::format("fft_size={} and the {} subcarriers ", format.fft_size, format.bins.size());
    for (size_t k = 0; k < std::min<size_t>(format.bins.size(), 3); k++) {
        const int bin = format.bins[k];
        text += fmt::format("{}{}", k ? ", " : "",
                            2 * bin < format.fft_size ? bin : bin - format.fft_size);
    }
    return text + (format.bins.size() > 3 ? ", ..." : "");
}

verdict check_demodulator(const reading& r, const ofdm_demodulator& demodulator)
{
    const csi_format& format = r.format;
    csi_format elements{ demodulator.alias() };
    elements.fft_size = demodulator.fft_size();
    elements.bins = demodulator.bins();
    if (!format.fft_size)
        return csi_mismatch{ fmt::format(
            "{0} has multipath and no fft_size, so its matrices are those at 0 Hz, but {1} has "
            "{2}. "
            "Give {0} that fft_size and those subcarriers, and {3} hold=1",
            format.source, elements.source, bins_text(elements), r.block.alias()) };
    if (format.fft_size != elements.fft_size || format.bins != elements.bins)
        return csi_mismatch{ fmt::format(
            "{} has {}, but {} has {}. Give both the same fft_size and subcarriers", format.source,
            bins_text(format), elements.source, bins_text(elements)) };
    const int delay = format.latency_removed ? format.latency : 0;
    if (demodulator.delay() == delay)
        return {};
    return csi_mismatch{ fmt::format(
        "{} has a latency of {} and remove_latency={}, but {} has delay={}. Set delay={} there{}",
        format.source, format.latency, format.latency_removed ? "True" : "False", elements.source,
        demodulator.delay(), delay,
        demodulator.delay() == format.latency ? ", or remove_latency=True" : "") };
}

/* Only where the samples have come straight through a channel with multipath. */
verdict check_multipath(const reading& r)
{
    if (!r.format.multipath || !r.matrices.first.plain)
        return {};
    for (const route& way : r.main.routes) {
        const auto& layout = way.block->layout();
        if (!way.plain || way.output->is_matrix() || !way.block->draws_anew() ||
            !way.block->describe(layout.outputs.back()).multipath)
            continue;
        if (way.demodulator)
            return check_demodulator(r, *way.demodulator);
        return csi_mismatch{ fmt::format(
            "{0} has multipath and a latency of {1} samples, but {2} takes a flat channel, with "
            "one "
            "matrix for each sample. Use the profile flat, or OFDM with fft_size on {0} and an "
            "ofdm_demodulator before {2}",
            way.block->alias(), r.format.latency, r.block.alias()) };
    }
    return {};
}

} // namespace

std::optional<csi_mismatch> find_mismatch(const frame_block& reader, size_t port,
                                          const port_group& input, const csi_format& format,
                                          const std::optional<csi_format>& first)
{
    const reading r{ reader, input, format, trace_back(reader, port), trace_back(reader, 0) };
    verdict rate = check_rate(r, first);
    // These name the cause better, where it upsets the rate too.
    for (const auto check : { check_shape, check_multipath, check_subcarriers }) {
        if (verdict found = check(r)) {
            if (rate && rate->result == outcome::stalls)
                found->result = outcome::stalls;
            return found;
        }
    }
    return rate;
}

} // namespace gr::mimosm
/* NOLINTEND(misc-no-recursion) */
