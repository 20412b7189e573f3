<?php

declare(strict_types=1);

namespace Mayfly\Sql\Functions;

/** On a function: its MySQL type, where its PHP type does not say. */
#[\Attribute(\Attribute::TARGET_METHOD)]
final class Gives
{
    public const DATE = 'date';
    public const BYTES = 'bytes';
    /** An int that may have more than ten digits. */
    public const BIGINT = 'bigint';
    /** The digits of a BIGINT UNSIGNED. */
    public const UNSIGNED = 'unsigned';
    /** An int of no more than 32 bits, which MySQL has as unsigned. */
    public const UNSIGNED_INT = 'unsigned int';
    public const FORMATTED = 'formatted';
    public const JSON = 'json';
    /** Text in the connection's collation, whatever its arguments have. */
    public const ASCII = 'ascii';

    public function __construct(public readonly string $form)
    {
    }
}
