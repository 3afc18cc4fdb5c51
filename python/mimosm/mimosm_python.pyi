# SPDX-License-Identifier: GPL-3.0-or-later
from collections.abc import Iterable
from os import PathLike
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

__version__: str

def isa() -> str: ...
def available_isas() -> list[str]: ...

class codebook:
    name: str
    n_tx: int
    bits: int
    slots: int
    code_symbols: int
    grid_energy: float
    def __init__(self, name: str | ArrayLike = ..., *, points: ArrayLike = ...) -> None: ...
    @staticmethod
    def listed_names() -> list[str]: ...
    def points(self, labels: ArrayLike | None = None) -> NDArray[np.complex64]: ...

_Codebook = codebook | str

def union_bound(
    codebook: _Codebook,
    n_rx: int,
    snr_db: ArrayLike,
    kind: str = "codeword",
    error_var: ArrayLike = 0,
    approximate: bool = False,
) -> Any: ...

class linear_array:
    spacing: float
    angle: float
    spread: float
    shape: str
    def __init__(
        self, spacing: float = 0.5, angle: float = 0, spread: float = 10, shape: str = "laplacian"
    ) -> None: ...

class delay_profile:
    delays: list[float]
    powers_db: list[float]
    def __init__(self, delays: ArrayLike, powers_db: ArrayLike) -> None: ...

class channel_stats:
    n_tx: int
    n_rx: int
    tx_corr: NDArray[np.complex128]
    rx_corr: NDArray[np.complex128]
    los: NDArray[np.complex128]
    k_factor: float
    doppler: float
    los_doppler: float
    profile: str
    samp_rate: float
    delays: NDArray[np.float64]
    powers: NDArray[np.float64]
    path_corr: float
    link_powers: NDArray[np.float64]
    link_dopplers: NDArray[np.float64]
    latency: int
    def __init__(
        self,
        n_tx: int,
        n_rx: int,
        tx_corr: ArrayLike | linear_array = 0,
        rx_corr: ArrayLike | linear_array = 0,
        k_factor: float = 0,
        doppler: float = 0,
        profile: str | delay_profile = "flat",
        samp_rate: float = 1,
        delay_spread: float = 0,
        los: ArrayLike | None = None,
        los_doppler: float | None = None,
        path_corr: float = 0,
        link_powers: ArrayLike | None = None,
        link_dopplers: ArrayLike | None = None,
    ) -> None: ...
    @staticmethod
    def profile_names() -> list[str]: ...
    @staticmethod
    def lte_models(n_tx: int = 2, n_rx: int = 2, samp_rate: float = 1) -> list[channel_stats]: ...
    def with_doppler(self, doppler: float) -> channel_stats: ...

class pilot_grid:
    pilots: NDArray[np.complex128]
    data_mask: NDArray[np.bool_]
    n_tx: int
    symbols: int
    n_subcarriers: int
    subcarrier_spacing: float
    symbol_time: float
    span: int
    order: str
    subcarriers: list[int]
    size: int
    n_data: int
    n_pilots: int
    data_elements: NDArray[np.int64]
    pilot_elements: NDArray[np.int64]
    def __init__(
        self,
        pilots: ArrayLike,
        data_mask: ArrayLike,
        subcarrier_spacing: float = 0,
        symbol_time: float = 1,
        subcarriers: ArrayLike | None = None,
        span: int = 1,
        order: str = "frequency",
    ) -> None: ...
    @staticmethod
    def preamble(
        n_tx: int,
        data_symbols: int = 64,
        n_subcarriers: int = 1,
        repeats: int = 1,
        orthogonal: bool = False,
        **options: Any
    ) -> pilot_grid: ...
    @staticmethod
    def psam(n_tx: int, spacing: int = 8, length: int = 6, **options: Any) -> pilot_grid: ...
    @staticmethod
    def comb(
        n_tx: int, n_subcarriers: int = 48, spacing: int = 6, symbols: int = 1, **options: Any
    ) -> pilot_grid: ...
    @staticmethod
    def lte(
        n_tx: int = 2, resource_blocks: int = 1, cell_id: int = 0, **options: Any
    ) -> pilot_grid: ...
    @staticmethod
    def wifi(n_tx: int = 2, data_symbols: int = 20, **options: Any) -> pilot_grid: ...
    @staticmethod
    def ht40(n_tx: int = 2, data_symbols: int = 2, **options: Any) -> pilot_grid: ...
    def plot(self, path: str | PathLike[str] | None = None) -> Any: ...

_Subcarriers = ArrayLike | pilot_grid | None
_Models = channel_stats | Iterable[channel_stats]
_Noise = ArrayLike | None

def pairwise_error_probability(
    grid: pilot_grid,
    stats: channel_stats,
    noise_var: ArrayLike,
    elements: ArrayLike,
    sent: ArrayLike,
    other: ArrayLike,
    metric: str = "robust",
) -> float: ...

class frame_block:
    def process(self, *arrays: ArrayLike) -> Any: ...
    def reset(self) -> None: ...
    def __getattr__(self, name: str) -> Any: ...  # the methods of gr.block

class bit_source(frame_block):
    def __init__(self, seed: int = 0) -> None: ...

class mapper(frame_block):
    def __init__(self, codebook: _Codebook) -> None: ...

class kronecker_channel(frame_block):
    def __init__(
        self,
        stats: channel_stats,
        noise_var: float = 0,
        hold: int = 1,
        seed: int = 0,
        fft_size: int = 0,
        subcarriers: _Subcarriers = None,
        remove_latency: bool = False,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...
    def set_doppler(self, doppler: float) -> None: ...

class fading_source(frame_block):
    def __init__(
        self,
        stats: channel_stats,
        hold: int = 1,
        seed: int = 0,
        fft_size: int = 0,
        subcarriers: _Subcarriers = None,
        remove_latency: bool = False,
    ) -> None: ...
    def set_doppler(self, doppler: float) -> None: ...

class apply_channel(frame_block):
    def __init__(
        self, n_tx: int, n_rx: int, noise_var: float = 0, hold: int = 1, seed: int = 0
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class grid_fading_source(frame_block):
    def __init__(
        self, grid: pilot_grid, stats: channel_stats, seed: int = 0, frames: int = 1
    ) -> None: ...
    def set_doppler(self, doppler: float) -> None: ...

class pilot_insert(frame_block):
    def __init__(self, grid: pilot_grid) -> None: ...

class ofdm_modulator(frame_block):
    def __init__(
        self, n_tx: int, fft_size: int, prefix: ArrayLike, subcarriers: _Subcarriers = None
    ) -> None: ...

class ofdm_demodulator(frame_block):
    def __init__(
        self,
        n_rx: int,
        fft_size: int,
        prefix: ArrayLike,
        subcarriers: _Subcarriers = None,
        delay: float = 0,
    ) -> None: ...

class pilot_receiver(frame_block):
    def set_noise_var(self, noise_var: _Noise) -> None: ...
    def set_stats(self, stats: _Models) -> None: ...
    def state(self) -> dict[str, Any]: ...

class lmmse_estimator(pilot_receiver):
    def __init__(
        self,
        grid: pilot_grid,
        stats: _Models,
        noise_var: _Noise,
        keep_pilots: bool = False,
        window: int = 0,
        noise_frames: int = 16,
        model_frames: int = 1,
        reports: bool = False,
    ) -> None: ...

class ls_estimator(pilot_receiver):
    def __init__(
        self,
        grid: pilot_grid,
        n_rx: int,
        noise_var: float = 1,
        keep_pilots: bool = False,
        interpolation: str = "linear",
        window: int = 0,
    ) -> None: ...

class robust_ml_detector(pilot_receiver):
    def __init__(
        self,
        codebook: _Codebook,
        grid: pilot_grid,
        stats: _Models,
        noise_var: _Noise,
        metric: str = "robust",
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        window: int = 0,
        noise_frames: int = 16,
        model_frames: int = 1,
        reports: bool = False,
    ) -> None: ...

class reduced_rank_estimator(frame_block):
    def __init__(
        self,
        grid: pilot_grid,
        n_rx: int,
        taps: int,
        tx_order: int,
        blocks: int = 1,
        time_order: int = 1,
        rx_order: int = 0,
        fft_size: int = 0,
        iterations: int = 0,
        start: float | None = None,
        keep_pilots: bool = False,
    ) -> None: ...
    def mse(
        self, stats: channel_stats, noise_var: float, direction: float | None = None
    ) -> float: ...

class beam_selector(frame_block):
    def __init__(
        self,
        n_tx: int,
        words: int = 64,
        streams: int = 1,
        offset: float | None = None,
        n_rx: int = 0,
        period: int = 1,
    ) -> None: ...
    def precoder(self, index: int) -> NDArray[np.complex64]: ...

class detector(frame_block):
    def set_noise_var(self, noise_var: float) -> None: ...

class ml_detector(detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
    ) -> None: ...

class linear_detector(detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        method: str = "mmse",
        symbols: bool = False,
    ) -> None: ...

class ostbc_combiner(detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        symbols: bool = False,
    ) -> None: ...

class cbdfb_receiver(frame_block):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        block: int = 64,
        passes: int = 3,
        mode: str = "soft",
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        track_phase: bool = False,
    ) -> None: ...

class dsm_encoder(frame_block):
    bits: int
    def __init__(self, n_tx: int, modulation: str = "bpsk", block: int = 64) -> None: ...

class dsm_detector(frame_block):
    bits: int
    def __init__(self, n_tx: int, n_rx: int, modulation: str = "bpsk", block: int = 64) -> None: ...

class error_rate(frame_block):
    def __init__(
        self, bits_per_codeword: int = 1, period: int = 10000, window: int = 0
    ) -> None: ...
    def counts(self) -> dict[str, int]: ...

class precoder_codebook:
    n_tx: int
    streams: int
    size: int
    phases: list[int]
    distance: float
    def __init__(
        self,
        n_tx: int,
        streams: int,
        size: int = 64,
        distance: str = "projection",
        phases: ArrayLike | None = None,
        stats: channel_stats | None = None,
    ) -> None: ...
    def words(self) -> NDArray[np.complex64]: ...

class feedback_reader(frame_block):
    ignored: int

class closed_loop_precoder(feedback_reader): ...

class designed_precoder(closed_loop_precoder):
    streams: int
    def set_noise_var(self, noise_var: float) -> None: ...

class layered_receiver(frame_block):
    bits: int
    def set_noise_var(self, noise_var: float) -> None: ...

class csi_feedback(frame_block):
    def __init__(
        self,
        n_tx: int,
        n_rx: int,
        period: int = 1,
        delay: int = 0,
        bits: int = 0,
        subcarriers: int = 1,
        codebook: precoder_codebook | None = None,
        rule: str = "mmse",
        noise_var: float = 1,
        group: int = 1,
        interpolate: bool = False,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class feedback_follower(feedback_reader):
    def __init__(
        self,
        n_tx: int,
        n_rx: int,
        hold: int = 1,
        subcarriers: int = 1,
        codebook: precoder_codebook | None = None,
        streams: int = 0,
    ) -> None: ...

class matrix_precoder(closed_loop_precoder):
    def __init__(
        self,
        n_tx: int,
        streams: int,
        hold: int = 1,
        feedback: str = "stream",
        subcarriers: int = 1,
        codebook: precoder_codebook | None = None,
    ) -> None: ...

class linear_precoder(designed_precoder):
    def __init__(
        self,
        n_tx: int,
        n_rx: int,
        method: str = "zf",
        hold: int = 1,
        noise_var: float = 1,
        streams: int = 0,
        feedback: str = "stream",
        subcarriers: int = 1,
        design_only: bool = False,
    ) -> None: ...

class mean_feedback_precoder(designed_precoder):
    def __init__(
        self,
        codebook: _Codebook,
        stats: channel_stats,
        noise_var: float,
        correlation: float = 1,
        error_var: float = 0,
        rule: str = "chernoff",
        hold: int = 1,
        feedback: str = "stream",
        subcarriers: int = 1,
        design_only: bool = False,
    ) -> None: ...

class covariance_precoder(frame_block):
    def __init__(
        self,
        codebook: _Codebook,
        stats: channel_stats,
        noise_var: float,
        hold: int = 1,
        fft_size: int = 0,
        subcarriers: ArrayLike | pilot_grid | None = None,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...
    def precoders(self) -> NDArray[np.complex64]: ...

class effective_channel(frame_block):
    def __init__(self, n_tx: int, n_rx: int, streams: int) -> None: ...

class switch_precoder(closed_loop_precoder):
    def __init__(
        self,
        stats: channel_stats,
        noise_var: float,
        hold: int = 2,
        rule: str = "exact",
        feedback: str = "stream",
        subcarriers: int = 1,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class switch_receiver(frame_block):
    def __init__(
        self,
        stats: channel_stats,
        noise_var: float,
        hold: int = 2,
        rule: str = "exact",
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        known_hold: int | None = None,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class thp_precoder(closed_loop_precoder):
    bits: int
    def __init__(
        self,
        n_tx: int,
        n_rx: int,
        modulation: str,
        hold: int = 1,
        ordering: str = "vblast",
        method: str = "zf",
        noise_var: float = 1,
        filter_bits: int = 0,
        feedback: str = "stream",
        subcarriers: int = 1,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class thp_receiver(layered_receiver):
    def __init__(
        self,
        n_tx: int,
        n_rx: int,
        modulation: str,
        hold: int = 1,
        ordering: str = "vblast",
        noise_var: float = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        method: str = "zf",
        filter_bits: int = 0,
        wrap_all: bool = False,
        known_hold: int | None = None,
    ) -> None: ...

class vblast_detector(layered_receiver):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        method: str = "zf",
        ordering: str = "vblast",
    ) -> None: ...

class thp_downlink(closed_loop_precoder):
    bits: int
    def __init__(
        self,
        n_tx: int,
        users: int,
        modulation: str,
        block: int = 64,
        pilots: int = 4,
        subcarriers: int = 1,
        ordering: str = "vblast",
        feedback: str = "stream",
    ) -> None: ...

class thp_user(frame_block):
    def __init__(
        self,
        user: int,
        users: int,
        modulation: str,
        block: int = 64,
        pilots: int = 4,
        subcarriers: int = 1,
        noise_var: float = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        sweeps: int = 0,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class thp_isi_precoder(frame_block):
    def __init__(self, taps: ArrayLike, modulation: str) -> None: ...

class thp_isi_receiver(frame_block):
    def __init__(
        self,
        taps: ArrayLike,
        modulation: str,
        noise_var: float = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class frequency_shift(frame_block):
    def __init__(self, shifts: ArrayLike, samp_rate: float = 1) -> None: ...

def irc_sinr(
    h: ArrayLike, assumed: ArrayLike, noise_var: float, actual: ArrayLike | None = None
) -> NDArray[np.float64]: ...
def irc_genie(
    known_rx: ArrayLike,
    known_tx: ArrayLike,
    rx: ArrayLike,
    wanted: ArrayLike,
    interfering: ArrayLike,
    noise_var: float,
    interferer_var: float,
) -> NDArray[np.uint16]: ...
def pack_subspaces(n_rx: int, outputs: int, size: int, seed: int = 0) -> NDArray[np.complex128]: ...

class irc_receiver(frame_block):
    def __init__(
        self,
        grid: pilot_grid,
        n_rx: int,
        noise_var: float,
        window: int = 0,
        method: str = "moving",
        loading: str = "noise",
        whiten: bool = False,
        prefix: int = 72,
        fft_size: int = 1024,
    ) -> None: ...
    def window_for(self, inr: float) -> int: ...
    def mse(self, interferer_var: float, power_var: float = 0) -> float: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class rb_receiver(frame_block):
    def __init__(
        self,
        grid: pilot_grid,
        neighbour: pilot_grid,
        n_rx: int,
        noise_var: float,
        method: str = "irc-dl",
        interferer_var: float = 1,
        width: int = 12,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...
    def set_interferer_var(self, interferer_var: float) -> None: ...

class irc_preprocessor(frame_block):
    def __init__(
        self,
        grid: pilot_grid,
        n_rx: int,
        noise_var: float,
        outputs: int = 2,
        words: ArrayLike | None = None,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class demapper(frame_block):
    def __init__(
        self,
        codebook: _Codebook,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
    ) -> None: ...

class trellis_code:
    name: str
    n_tx: int
    bits: int
    slots: int
    states: int
    tail: int
    repaired: bool
    doubtful: bool
    hamming_distance: int
    product_distance: float
    free_distance: float
    periodic: bool
    next_states: NDArray[np.int64]
    labels: NDArray[np.int64]
    generator: NDArray[np.int32] | None
    def __init__(self, name: str | ArrayLike, modulation: str | None = None) -> None: ...
    @staticmethod
    def from_table(
        labels: ArrayLike,
        next_states: ArrayLike | None = None,
        modulation: str = "qpsk",
        codebook: _Codebook | None = None,
        tail: int = 0,
    ) -> trellis_code: ...
    @staticmethod
    def listed_names() -> list[str]: ...
    def points(self) -> NDArray[np.complex128]: ...
    def uses(self, packet: int = 100) -> int: ...

_Code = trellis_code | str

def psam_design(*arguments: Any) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
def trellis_pairwise_error(*arguments: Any) -> tuple[float, float, float, float]: ...
def trellis_union_bound(*arguments: Any) -> float: ...
def best_pilot_power(*arguments: Any) -> float: ...
def capacity_bound(*arguments: Any) -> tuple[NDArray[np.float64], NDArray[np.complex128]]: ...
def search_codes(*arguments: Any) -> dict[str, Any]: ...

class sttc_encoder(frame_block):
    def __init__(self, code: _Code, packet: int = 100) -> None: ...

class sttc_decoder(frame_block):
    def __init__(
        self,
        code: _Code,
        n_rx: int,
        packet: int = 100,
        hold: int = 1,
        weighted: bool = False,
        noise_var: float = 1,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class interleaver(frame_block):
    def __init__(self, n_tx: int, length: int, depth: int = 64) -> None: ...

class deinterleaver(frame_block):
    def __init__(
        self, n_tx: int, n_rx: int, length: int, depth: int = 64, variances: bool = False
    ) -> None: ...

class antenna_weights(frame_block):
    def __init__(self, stats: channel_stats, noise_var: float, method: str = "equal") -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class optimum_receiver(frame_block):
    def __init__(
        self,
        code: _Code,
        grid: pilot_grid,
        stats: channel_stats,
        noise_var: float,
        method: str = "optimum",
        rank: int = 0,
        trained: bool = False,
        window: int = 0,
        debias: bool = False,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...
    packet: int
    rank: int
    def metrics(
        self, rx: ArrayLike, bits: ArrayLike, csi: ArrayLike | None = None
    ) -> NDArray[np.float32]: ...

class stats_estimator(frame_block):
    def __init__(
        self,
        grid: pilot_grid,
        stats: channel_stats,
        noise_var: float = 0,
        window: int = 0,
        debias: bool = False,
        period: int = 64,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...
    def stats(self) -> channel_stats: ...
    def gain(self) -> float: ...

class burst_format:
    n_tx: int
    length: int
    header: int
    payload: int
    training_symbols: int
    least_padding: int
    fft_size: int
    samples_per_symbol: int
    block: int
    grid: pilot_grid
    prefixes: list[int]
    @staticmethod
    def ofdm(
        n_tx: int,
        data_symbols: int = 24,
        fft_size: int = 64,
        prefix: int = 16,
        header_symbols: int | None = None,
        subcarriers: ArrayLike | None = None,
        pilots: ArrayLike | None = None,
        pilot_values: ArrayLike | None = None,
        training: ArrayLike | None = None,
        guard: int | None = None,
        repeats: int = 2,
        in_turn: bool = False,
    ) -> burst_format: ...
    @staticmethod
    def single_carrier(
        n_tx: int,
        blocks: int = 8,
        block: int = 64,
        samples_per_symbol: int = 4,
        rolloff: float = 0.35,
        header: int = 140,
        training: ArrayLike | None = None,
        guard: int = 16,
        repeats: int = 2,
    ) -> burst_format: ...
    def models(self, n_rx: int) -> list[channel_stats]: ...

class buffered_block:
    def process(self, rx: ArrayLike, last: bool = False) -> NDArray[np.complex64]: ...
    def reset(self) -> None: ...

class impairments(buffered_block):
    def __init__(
        self,
        antennas: int,
        frequency_offset: ArrayLike = 0,
        clock_ppm: float = 0,
        phase_noise: float = 0,
        gains_db: ArrayLike = 0,
        phases: ArrayLike = 0,
        skews: ArrayLike = 0,
        phase_hold: int = 0,
        iq_gain_db: float = 0,
        iq_phase: float = 0,
        dc: complex = 0,
        clip: float = 0,
        drop_period: int = 0,
        drop_length: int = 0,
        independent: bool = False,
        samp_rate: float = 1,
        seed: int = 0,
    ) -> None: ...
    def set_frequency_offset(self, frequency_offset: float) -> None: ...

class packet_framer:
    bytes_per_burst: int
    refused: int
    def __init__(self, capacity: int, coding: str = "1/2", mtu: int = 1500) -> None: ...
    def process(self, data: bytes) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]: ...

class burst_detector(buffered_block):
    def __init__(
        self,
        format: burst_format,
        n_rx: int,
        threshold: float = 0.3,
        max_offset: float | None = None,
        samp_rate: float = 1,
    ) -> None: ...
    def found(self) -> list[dict[str, Any]]: ...

class phase_tracker(frame_block):
    def __init__(
        self, format: burst_format, n_rx: int, phase: str = "common", track_clock: bool = True
    ) -> None: ...

class noise_estimator(frame_block):
    def __init__(self, grid: pilot_grid, n_rx: int, keep_pilots: bool = False) -> None: ...

class pulse_shaper(frame_block):
    def __init__(self, format: burst_format) -> None: ...

class symbol_sampler(frame_block):
    def __init__(self, format: burst_format, n_rx: int) -> None: ...

class burst_shaper(frame_block):
    def __init__(
        self,
        n_tx: int,
        length: int,
        backoff_db: float = 12,
        padding: int = 64,
        length_tag: str = "packet_len",
    ) -> None: ...
    def set_backoff_db(self, backoff_db: float) -> None: ...

class packet_deframer(frame_block):
    def __init__(
        self, capacity: int, coding: str = "1/2", mtu: int = 1500, streams: int = 0
    ) -> None: ...
    def counts(self) -> dict[str, int]: ...
    def packets(self) -> list[bytes]: ...

class header_insert(frame_block):
    def __init__(self, format: burst_format) -> None: ...

class header_parser(frame_block):
    def __init__(self, format: burst_format, n_rx: int) -> None: ...

class evm_meter(frame_block):
    def __init__(self, codebook: _Codebook, n_rx: int, uses: int) -> None: ...

class large_detector(frame_block):
    def set_noise_var(self, noise_var: float) -> None: ...

class sphere_detector(large_detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        priors: bool = False,
        max_nodes: int = 1048576,
    ) -> None: ...
    truncated: int

class kbest_detector(large_detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = 8,
        priors: bool = False,
        k: int = 16,
    ) -> None: ...

class ep_detector(large_detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        priors: bool = False,
        iterations: int = 10,
        damping: float = 0.9,
    ) -> None: ...

class fec_block(frame_block):
    bits: int

class fec_encoder(fec_block):
    def __init__(self, capacity: int, coding: str = "1/2") -> None: ...

class fec_decoder(fec_block):
    def __init__(self, capacity: int, coding: str = "1/2") -> None: ...

class measured_source(frame_block):
    n_rx: int
    n_tx: int
    size: int
    def __init__(
        self,
        file: str | PathLike[str] | ArrayLike,
        axes: str | None = None,
        variable: str | None = None,
        normalise: bool = True,
    ) -> None: ...
