from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

CONSTRUCTION_FEW_GOODS: Construction
CONSTRUCTION_FREE_CHORE: Construction
CONSTRUCTION_LEFTMOST_SPLIT: Construction
CONSTRUCTION_MARKET_CLEARS_AT_STATION: Construction
CONSTRUCTION_MARKET_CLEARS_BETWEEN: Construction
CONSTRUCTION_MARKET_INDIFFERENT_AGENT: Construction
CONSTRUCTION_MARKET_RUNS_OUT: Construction
CONSTRUCTION_REALLOCATION_BETWEEN_T: Construction
CONSTRUCTION_REALLOCATION_WITHIN_T: Construction
CONSTRUCTION_RIGHTMOST_SPLIT: Construction
CONSTRUCTION_SCARCE_GOOD: Construction
CONSTRUCTION_SPLIT_AT_K_ONE: Construction
CONSTRUCTION_SPLIT_IN_SEARCH_K: Construction
CONSTRUCTION_SPLIT_IN_SEARCH_T: Construction
CONSTRUCTION_UNSPECIFIED: Construction
CONSTRUCTION_UNWANTED_GOOD: Construction
DESCRIPTOR: _descriptor.FileDescriptor
ERROR_CODE_INTERNAL: ErrorCode
ERROR_CODE_INVALID_INSTANCE: ErrorCode
ERROR_CODE_LIMIT_EXCEEDED: ErrorCode
ERROR_CODE_UNSPECIFIED: ErrorCode
GUARANTEE_BALANCED: Guarantee
GUARANTEE_EF1: Guarantee
GUARANTEE_EFX: Guarantee
GUARANTEE_ENVY_FREE: Guarantee
GUARANTEE_OPTIMAL_ONLY: Guarantee
GUARANTEE_UNSPECIFIED: Guarantee
VERDICT_FAILS: Verdict
VERDICT_HOLDS: Verdict
VERDICT_UNKNOWN: Verdict
VERDICT_UNSPECIFIED: Verdict

class Agents(_message.Message):
    __slots__ = ["counts", "first_caps", "first_integers", "first_values", "second_caps", "second_integers", "second_values", "total_caps", "weights"]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    FIRST_CAPS_FIELD_NUMBER: _ClassVar[int]
    FIRST_INTEGERS_FIELD_NUMBER: _ClassVar[int]
    FIRST_VALUES_FIELD_NUMBER: _ClassVar[int]
    SECOND_CAPS_FIELD_NUMBER: _ClassVar[int]
    SECOND_INTEGERS_FIELD_NUMBER: _ClassVar[int]
    SECOND_VALUES_FIELD_NUMBER: _ClassVar[int]
    TOTAL_CAPS_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    counts: _containers.RepeatedScalarFieldContainer[int]
    first_caps: _containers.RepeatedScalarFieldContainer[int]
    first_integers: _containers.RepeatedScalarFieldContainer[int]
    first_values: _containers.RepeatedScalarFieldContainer[float]
    second_caps: _containers.RepeatedScalarFieldContainer[int]
    second_integers: _containers.RepeatedScalarFieldContainer[int]
    second_values: _containers.RepeatedScalarFieldContainer[float]
    total_caps: _containers.RepeatedScalarFieldContainer[int]
    weights: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, first_values: _Optional[_Iterable[float]] = ..., second_values: _Optional[_Iterable[float]] = ..., first_integers: _Optional[_Iterable[int]] = ..., second_integers: _Optional[_Iterable[int]] = ..., counts: _Optional[_Iterable[int]] = ..., weights: _Optional[_Iterable[int]] = ..., first_caps: _Optional[_Iterable[int]] = ..., second_caps: _Optional[_Iterable[int]] = ..., total_caps: _Optional[_Iterable[int]] = ...) -> None: ...

class Allocation(_message.Message):
    __slots__ = ["certificate", "guarantee", "left_over", "segments"]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    LEFT_OVER_FIELD_NUMBER: _ClassVar[int]
    SEGMENTS_FIELD_NUMBER: _ClassVar[int]
    certificate: Certificate
    guarantee: Guarantee
    left_over: Bundle
    segments: _containers.RepeatedCompositeFieldContainer[Segment]
    def __init__(self, segments: _Optional[_Iterable[_Union[Segment, _Mapping]]] = ..., certificate: _Optional[_Union[Certificate, _Mapping]] = ..., guarantee: _Optional[_Union[Guarantee, str]] = ..., left_over: _Optional[_Union[Bundle, _Mapping]] = ...) -> None: ...

class AuditCheck(_message.Message):
    __slots__ = ["reason", "verdict", "witness"]
    REASON_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    WITNESS_FIELD_NUMBER: _ClassVar[int]
    reason: str
    verdict: Verdict
    witness: AuditWitness
    def __init__(self, verdict: _Optional[_Union[Verdict, str]] = ..., reason: _Optional[str] = ..., witness: _Optional[_Union[AuditWitness, _Mapping]] = ...) -> None: ...

class AuditRequest(_message.Message):
    __slots__ = ["copies", "problem"]
    COPIES_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    copies: _containers.RepeatedScalarFieldContainer[int]
    problem: Problem
    def __init__(self, problem: _Optional[_Union[Problem, _Mapping]] = ..., copies: _Optional[_Iterable[int]] = ...) -> None: ...

class AuditResponse(_message.Message):
    __slots__ = ["balanced", "complete", "ef1", "efx", "envy_free", "fractionally_pareto_optimal", "pareto_optimal", "proportional", "within_bounds"]
    BALANCED_FIELD_NUMBER: _ClassVar[int]
    COMPLETE_FIELD_NUMBER: _ClassVar[int]
    EF1_FIELD_NUMBER: _ClassVar[int]
    EFX_FIELD_NUMBER: _ClassVar[int]
    ENVY_FREE_FIELD_NUMBER: _ClassVar[int]
    FRACTIONALLY_PARETO_OPTIMAL_FIELD_NUMBER: _ClassVar[int]
    PARETO_OPTIMAL_FIELD_NUMBER: _ClassVar[int]
    PROPORTIONAL_FIELD_NUMBER: _ClassVar[int]
    WITHIN_BOUNDS_FIELD_NUMBER: _ClassVar[int]
    balanced: AuditCheck
    complete: AuditCheck
    ef1: AuditCheck
    efx: AuditCheck
    envy_free: AuditCheck
    fractionally_pareto_optimal: AuditCheck
    pareto_optimal: AuditCheck
    proportional: AuditCheck
    within_bounds: AuditCheck
    def __init__(self, complete: _Optional[_Union[AuditCheck, _Mapping]] = ..., envy_free: _Optional[_Union[AuditCheck, _Mapping]] = ..., ef1: _Optional[_Union[AuditCheck, _Mapping]] = ..., efx: _Optional[_Union[AuditCheck, _Mapping]] = ..., proportional: _Optional[_Union[AuditCheck, _Mapping]] = ..., pareto_optimal: _Optional[_Union[AuditCheck, _Mapping]] = ..., fractionally_pareto_optimal: _Optional[_Union[AuditCheck, _Mapping]] = ..., within_bounds: _Optional[_Union[AuditCheck, _Mapping]] = ..., balanced: _Optional[_Union[AuditCheck, _Mapping]] = ...) -> None: ...

class AuditWitness(_message.Message):
    __slots__ = ["amount", "counts", "divisor", "rows"]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    DIVISOR_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    amount: str
    counts: _containers.RepeatedScalarFieldContainer[str]
    divisor: str
    rows: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, rows: _Optional[_Iterable[int]] = ..., counts: _Optional[_Iterable[str]] = ..., amount: _Optional[str] = ..., divisor: _Optional[str] = ...) -> None: ...

class Bundle(_message.Message):
    __slots__ = ["first", "second"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    first: int
    second: int
    def __init__(self, first: _Optional[int] = ..., second: _Optional[int] = ...) -> None: ...

class Certificate(_message.Message):
    __slots__ = ["construction", "k", "probes", "swapped", "t"]
    CONSTRUCTION_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    PROBES_FIELD_NUMBER: _ClassVar[int]
    SWAPPED_FIELD_NUMBER: _ClassVar[int]
    T_FIELD_NUMBER: _ClassVar[int]
    construction: Construction
    k: int
    probes: int
    swapped: bool
    t: int
    def __init__(self, construction: _Optional[_Union[Construction, str]] = ..., swapped: bool = ..., t: _Optional[int] = ..., k: _Optional[int] = ..., probes: _Optional[int] = ...) -> None: ...

class Check(_message.Message):
    __slots__ = ["envy", "excess", "reason", "shortfall", "totals", "trade", "verdict"]
    ENVY_FIELD_NUMBER: _ClassVar[int]
    EXCESS_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    SHORTFALL_FIELD_NUMBER: _ClassVar[int]
    TOTALS_FIELD_NUMBER: _ClassVar[int]
    TRADE_FIELD_NUMBER: _ClassVar[int]
    VERDICT_FIELD_NUMBER: _ClassVar[int]
    envy: Envy
    excess: Excess
    reason: str
    shortfall: Shortfall
    totals: Totals
    trade: Trade
    verdict: Verdict
    def __init__(self, verdict: _Optional[_Union[Verdict, str]] = ..., reason: _Optional[str] = ..., totals: _Optional[_Union[Totals, _Mapping]] = ..., envy: _Optional[_Union[Envy, _Mapping]] = ..., shortfall: _Optional[_Union[Shortfall, _Mapping]] = ..., trade: _Optional[_Union[Trade, _Mapping]] = ..., excess: _Optional[_Union[Excess, _Mapping]] = ...) -> None: ...

class DivideRequest(_message.Message):
    __slots__ = ["problem"]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    problem: Problem
    def __init__(self, problem: _Optional[_Union[Problem, _Mapping]] = ...) -> None: ...

class DivideResponse(_message.Message):
    __slots__ = ["division"]
    DIVISION_FIELD_NUMBER: _ClassVar[int]
    division: Division
    def __init__(self, division: _Optional[_Union[Division, _Mapping]] = ...) -> None: ...

class DivideStreamRequest(_message.Message):
    __slots__ = ["problems", "traceparent"]
    PROBLEMS_FIELD_NUMBER: _ClassVar[int]
    TRACEPARENT_FIELD_NUMBER: _ClassVar[int]
    problems: _containers.RepeatedCompositeFieldContainer[Problem]
    traceparent: str
    def __init__(self, problems: _Optional[_Iterable[_Union[Problem, _Mapping]]] = ..., traceparent: _Optional[str] = ...) -> None: ...

class DivideStreamResponse(_message.Message):
    __slots__ = ["results"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[DivisionResult]
    def __init__(self, results: _Optional[_Iterable[_Union[DivisionResult, _Mapping]]] = ...) -> None: ...

class Division(_message.Message):
    __slots__ = ["copies", "envy_unavoidable", "guarantee", "left_over", "prices"]
    COPIES_FIELD_NUMBER: _ClassVar[int]
    ENVY_UNAVOIDABLE_FIELD_NUMBER: _ClassVar[int]
    GUARANTEE_FIELD_NUMBER: _ClassVar[int]
    LEFT_OVER_FIELD_NUMBER: _ClassVar[int]
    PRICES_FIELD_NUMBER: _ClassVar[int]
    copies: _containers.RepeatedScalarFieldContainer[int]
    envy_unavoidable: bool
    guarantee: Guarantee
    left_over: _containers.RepeatedScalarFieldContainer[int]
    prices: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, copies: _Optional[_Iterable[int]] = ..., left_over: _Optional[_Iterable[int]] = ..., guarantee: _Optional[_Union[Guarantee, str]] = ..., prices: _Optional[_Iterable[float]] = ..., envy_unavoidable: bool = ...) -> None: ...

class DivisionResult(_message.Message):
    __slots__ = ["division", "error", "id"]
    DIVISION_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    division: Division
    error: Error
    id: str
    def __init__(self, id: _Optional[str] = ..., division: _Optional[_Union[Division, _Mapping]] = ..., error: _Optional[_Union[Error, _Mapping]] = ...) -> None: ...

class Envy(_message.Message):
    __slots__ = ["amount", "bundle", "divisor", "dropped", "envied_bundle", "envied_row", "row"]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    BUNDLE_FIELD_NUMBER: _ClassVar[int]
    DIVISOR_FIELD_NUMBER: _ClassVar[int]
    DROPPED_FIELD_NUMBER: _ClassVar[int]
    ENVIED_BUNDLE_FIELD_NUMBER: _ClassVar[int]
    ENVIED_ROW_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    amount: str
    bundle: Bundle
    divisor: str
    dropped: Bundle
    envied_bundle: Bundle
    envied_row: int
    row: int
    def __init__(self, row: _Optional[int] = ..., bundle: _Optional[_Union[Bundle, _Mapping]] = ..., envied_row: _Optional[int] = ..., envied_bundle: _Optional[_Union[Bundle, _Mapping]] = ..., dropped: _Optional[_Union[Bundle, _Mapping]] = ..., amount: _Optional[str] = ..., divisor: _Optional[str] = ...) -> None: ...

class Error(_message.Message):
    __slots__ = ["code", "message"]
    CODE_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    code: ErrorCode
    message: str
    def __init__(self, code: _Optional[_Union[ErrorCode, str]] = ..., message: _Optional[str] = ...) -> None: ...

class Excess(_message.Message):
    __slots__ = ["bundle", "row"]
    BUNDLE_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    bundle: Bundle
    row: int
    def __init__(self, row: _Optional[int] = ..., bundle: _Optional[_Union[Bundle, _Mapping]] = ...) -> None: ...

class Instance(_message.Message):
    __slots__ = ["agents", "id", "rules", "supply"]
    AGENTS_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_FIELD_NUMBER: _ClassVar[int]
    agents: Agents
    id: str
    rules: Rules
    supply: Bundle
    def __init__(self, id: _Optional[str] = ..., supply: _Optional[_Union[Bundle, _Mapping]] = ..., agents: _Optional[_Union[Agents, _Mapping]] = ..., rules: _Optional[_Union[Rules, _Mapping]] = ...) -> None: ...

class InstanceError(_message.Message):
    __slots__ = ["error", "instance"]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    INSTANCE_FIELD_NUMBER: _ClassVar[int]
    error: Error
    instance: int
    def __init__(self, instance: _Optional[int] = ..., error: _Optional[_Union[Error, _Mapping]] = ...) -> None: ...

class Move(_message.Message):
    __slots__ = ["bundle", "first", "gain", "row", "second"]
    BUNDLE_FIELD_NUMBER: _ClassVar[int]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    GAIN_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    bundle: Bundle
    first: str
    gain: str
    row: int
    second: str
    def __init__(self, row: _Optional[int] = ..., bundle: _Optional[_Union[Bundle, _Mapping]] = ..., first: _Optional[str] = ..., second: _Optional[str] = ..., gain: _Optional[str] = ...) -> None: ...

class Problem(_message.Message):
    __slots__ = ["caps", "history", "id", "integers", "minimums", "rules", "supply", "total_caps", "total_minimums", "values", "weights"]
    CAPS_FIELD_NUMBER: _ClassVar[int]
    HISTORY_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    INTEGERS_FIELD_NUMBER: _ClassVar[int]
    MINIMUMS_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_FIELD_NUMBER: _ClassVar[int]
    TOTAL_CAPS_FIELD_NUMBER: _ClassVar[int]
    TOTAL_MINIMUMS_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    caps: _containers.RepeatedScalarFieldContainer[int]
    history: _containers.RepeatedScalarFieldContainer[int]
    id: str
    integers: _containers.RepeatedScalarFieldContainer[int]
    minimums: _containers.RepeatedScalarFieldContainer[int]
    rules: Rules
    supply: _containers.RepeatedScalarFieldContainer[int]
    total_caps: _containers.RepeatedScalarFieldContainer[int]
    total_minimums: _containers.RepeatedScalarFieldContainer[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    weights: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, id: _Optional[str] = ..., supply: _Optional[_Iterable[int]] = ..., values: _Optional[_Iterable[float]] = ..., integers: _Optional[_Iterable[int]] = ..., weights: _Optional[_Iterable[int]] = ..., total_caps: _Optional[_Iterable[int]] = ..., caps: _Optional[_Iterable[int]] = ..., total_minimums: _Optional[_Iterable[int]] = ..., minimums: _Optional[_Iterable[int]] = ..., history: _Optional[_Iterable[int]] = ..., rules: _Optional[_Union[Rules, _Mapping]] = ...) -> None: ...

class Result(_message.Message):
    __slots__ = ["allocation", "error", "id"]
    ALLOCATION_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    allocation: Allocation
    error: Error
    id: str
    def __init__(self, id: _Optional[str] = ..., allocation: _Optional[_Union[Allocation, _Mapping]] = ..., error: _Optional[_Union[Error, _Mapping]] = ...) -> None: ...

class Rules(_message.Message):
    __slots__ = ["chores", "lottery"]
    CHORES_FIELD_NUMBER: _ClassVar[int]
    LOTTERY_FIELD_NUMBER: _ClassVar[int]
    chores: bool
    lottery: int
    def __init__(self, chores: bool = ..., lottery: _Optional[int] = ...) -> None: ...

class Segment(_message.Message):
    __slots__ = ["agent_count", "bundle", "last_row", "last_row_count", "row_counts", "rows"]
    AGENT_COUNT_FIELD_NUMBER: _ClassVar[int]
    BUNDLE_FIELD_NUMBER: _ClassVar[int]
    LAST_ROW_COUNT_FIELD_NUMBER: _ClassVar[int]
    LAST_ROW_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    ROW_COUNTS_FIELD_NUMBER: _ClassVar[int]
    agent_count: int
    bundle: Bundle
    last_row: int
    last_row_count: int
    row_counts: _containers.RepeatedScalarFieldContainer[int]
    rows: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, bundle: _Optional[_Union[Bundle, _Mapping]] = ..., agent_count: _Optional[int] = ..., rows: _Optional[_Iterable[int]] = ..., row_counts: _Optional[_Iterable[int]] = ..., last_row: _Optional[int] = ..., last_row_count: _Optional[int] = ...) -> None: ...

class Shortfall(_message.Message):
    __slots__ = ["agent_count", "bundle", "divisor", "due", "row", "supply_worth", "worth"]
    AGENT_COUNT_FIELD_NUMBER: _ClassVar[int]
    BUNDLE_FIELD_NUMBER: _ClassVar[int]
    DIVISOR_FIELD_NUMBER: _ClassVar[int]
    DUE_FIELD_NUMBER: _ClassVar[int]
    ROW_FIELD_NUMBER: _ClassVar[int]
    SUPPLY_WORTH_FIELD_NUMBER: _ClassVar[int]
    WORTH_FIELD_NUMBER: _ClassVar[int]
    agent_count: int
    bundle: Bundle
    divisor: str
    due: str
    row: int
    supply_worth: str
    worth: str
    def __init__(self, row: _Optional[int] = ..., bundle: _Optional[_Union[Bundle, _Mapping]] = ..., worth: _Optional[str] = ..., supply_worth: _Optional[str] = ..., agent_count: _Optional[int] = ..., due: _Optional[str] = ..., divisor: _Optional[str] = ...) -> None: ...

class SolveBatchRequest(_message.Message):
    __slots__ = ["instances", "options"]
    INSTANCES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    instances: _containers.RepeatedCompositeFieldContainer[Instance]
    options: SolveOptions
    def __init__(self, instances: _Optional[_Iterable[_Union[Instance, _Mapping]]] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ...) -> None: ...

class SolveBatchResponse(_message.Message):
    __slots__ = ["results"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[Result]
    def __init__(self, results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ...) -> None: ...

class SolveColumnsRequest(_message.Message):
    __slots__ = ["first_caps", "first_integers", "first_supplies", "first_values", "rules", "second_caps", "second_integers", "second_supplies", "second_values", "sizes", "total_caps", "traceparent", "weights"]
    FIRST_CAPS_FIELD_NUMBER: _ClassVar[int]
    FIRST_INTEGERS_FIELD_NUMBER: _ClassVar[int]
    FIRST_SUPPLIES_FIELD_NUMBER: _ClassVar[int]
    FIRST_VALUES_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    SECOND_CAPS_FIELD_NUMBER: _ClassVar[int]
    SECOND_INTEGERS_FIELD_NUMBER: _ClassVar[int]
    SECOND_SUPPLIES_FIELD_NUMBER: _ClassVar[int]
    SECOND_VALUES_FIELD_NUMBER: _ClassVar[int]
    SIZES_FIELD_NUMBER: _ClassVar[int]
    TOTAL_CAPS_FIELD_NUMBER: _ClassVar[int]
    TRACEPARENT_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    first_caps: bytes
    first_integers: bytes
    first_supplies: bytes
    first_values: bytes
    rules: Rules
    second_caps: bytes
    second_integers: bytes
    second_supplies: bytes
    second_values: bytes
    sizes: bytes
    total_caps: bytes
    traceparent: str
    weights: bytes
    def __init__(self, sizes: _Optional[bytes] = ..., first_supplies: _Optional[bytes] = ..., second_supplies: _Optional[bytes] = ..., first_values: _Optional[bytes] = ..., second_values: _Optional[bytes] = ..., first_integers: _Optional[bytes] = ..., second_integers: _Optional[bytes] = ..., weights: _Optional[bytes] = ..., first_caps: _Optional[bytes] = ..., second_caps: _Optional[bytes] = ..., total_caps: _Optional[bytes] = ..., rules: _Optional[_Union[Rules, _Mapping]] = ..., traceparent: _Optional[str] = ...) -> None: ...

class SolveColumnsResponse(_message.Message):
    __slots__ = ["errors", "firsts", "guarantees", "instance_count", "row_segments", "seconds"]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    FIRSTS_FIELD_NUMBER: _ClassVar[int]
    GUARANTEES_FIELD_NUMBER: _ClassVar[int]
    INSTANCE_COUNT_FIELD_NUMBER: _ClassVar[int]
    ROW_SEGMENTS_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    errors: _containers.RepeatedCompositeFieldContainer[InstanceError]
    firsts: bytes
    guarantees: bytes
    instance_count: int
    row_segments: bytes
    seconds: bytes
    def __init__(self, instance_count: _Optional[int] = ..., firsts: _Optional[bytes] = ..., seconds: _Optional[bytes] = ..., row_segments: _Optional[bytes] = ..., errors: _Optional[_Iterable[_Union[InstanceError, _Mapping]]] = ..., guarantees: _Optional[bytes] = ...) -> None: ...

class SolveOptions(_message.Message):
    __slots__ = ["include_certificate", "omit_rows"]
    INCLUDE_CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    OMIT_ROWS_FIELD_NUMBER: _ClassVar[int]
    include_certificate: bool
    omit_rows: bool
    def __init__(self, omit_rows: bool = ..., include_certificate: bool = ...) -> None: ...

class SolveRequest(_message.Message):
    __slots__ = ["instance", "options"]
    INSTANCE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    instance: Instance
    options: SolveOptions
    def __init__(self, instance: _Optional[_Union[Instance, _Mapping]] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ...) -> None: ...

class SolveResponse(_message.Message):
    __slots__ = ["allocation"]
    ALLOCATION_FIELD_NUMBER: _ClassVar[int]
    allocation: Allocation
    def __init__(self, allocation: _Optional[_Union[Allocation, _Mapping]] = ...) -> None: ...

class SolveStreamRequest(_message.Message):
    __slots__ = ["instances", "options", "traceparent"]
    INSTANCES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    TRACEPARENT_FIELD_NUMBER: _ClassVar[int]
    instances: _containers.RepeatedCompositeFieldContainer[Instance]
    options: SolveOptions
    traceparent: str
    def __init__(self, instances: _Optional[_Iterable[_Union[Instance, _Mapping]]] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ..., traceparent: _Optional[str] = ...) -> None: ...

class SolveStreamResponse(_message.Message):
    __slots__ = ["results"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[Result]
    def __init__(self, results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ...) -> None: ...

class SweepRequest(_message.Message):
    __slots__ = ["agents", "options", "rules", "supplies"]
    AGENTS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    SUPPLIES_FIELD_NUMBER: _ClassVar[int]
    agents: Agents
    options: SolveOptions
    rules: Rules
    supplies: _containers.RepeatedCompositeFieldContainer[Bundle]
    def __init__(self, agents: _Optional[_Union[Agents, _Mapping]] = ..., supplies: _Optional[_Iterable[_Union[Bundle, _Mapping]]] = ..., options: _Optional[_Union[SolveOptions, _Mapping]] = ..., rules: _Optional[_Union[Rules, _Mapping]] = ...) -> None: ...

class SweepResponse(_message.Message):
    __slots__ = ["results"]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[Result]
    def __init__(self, results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ...) -> None: ...

class Totals(_message.Message):
    __slots__ = ["first", "second"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    first: str
    second: str
    def __init__(self, first: _Optional[str] = ..., second: _Optional[str] = ...) -> None: ...

class Trade(_message.Message):
    __slots__ = ["moves"]
    MOVES_FIELD_NUMBER: _ClassVar[int]
    moves: _containers.RepeatedCompositeFieldContainer[Move]
    def __init__(self, moves: _Optional[_Iterable[_Union[Move, _Mapping]]] = ...) -> None: ...

class VerifyRequest(_message.Message):
    __slots__ = ["allocation", "instance"]
    ALLOCATION_FIELD_NUMBER: _ClassVar[int]
    INSTANCE_FIELD_NUMBER: _ClassVar[int]
    allocation: Allocation
    instance: Instance
    def __init__(self, instance: _Optional[_Union[Instance, _Mapping]] = ..., allocation: _Optional[_Union[Allocation, _Mapping]] = ...) -> None: ...

class VerifyResponse(_message.Message):
    __slots__ = ["complete", "ef1", "efx", "envy_free", "fractionally_pareto_optimal", "pareto_optimal", "proportional", "rules", "within_caps"]
    COMPLETE_FIELD_NUMBER: _ClassVar[int]
    EF1_FIELD_NUMBER: _ClassVar[int]
    EFX_FIELD_NUMBER: _ClassVar[int]
    ENVY_FREE_FIELD_NUMBER: _ClassVar[int]
    FRACTIONALLY_PARETO_OPTIMAL_FIELD_NUMBER: _ClassVar[int]
    PARETO_OPTIMAL_FIELD_NUMBER: _ClassVar[int]
    PROPORTIONAL_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    WITHIN_CAPS_FIELD_NUMBER: _ClassVar[int]
    complete: Check
    ef1: Check
    efx: Check
    envy_free: Check
    fractionally_pareto_optimal: Check
    pareto_optimal: Check
    proportional: Check
    rules: Rules
    within_caps: Check
    def __init__(self, complete: _Optional[_Union[Check, _Mapping]] = ..., envy_free: _Optional[_Union[Check, _Mapping]] = ..., ef1: _Optional[_Union[Check, _Mapping]] = ..., efx: _Optional[_Union[Check, _Mapping]] = ..., proportional: _Optional[_Union[Check, _Mapping]] = ..., pareto_optimal: _Optional[_Union[Check, _Mapping]] = ..., fractionally_pareto_optimal: _Optional[_Union[Check, _Mapping]] = ..., within_caps: _Optional[_Union[Check, _Mapping]] = ..., rules: _Optional[_Union[Rules, _Mapping]] = ...) -> None: ...

class Guarantee(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Construction(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class ErrorCode(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Verdict(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
