<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Schema\Column;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\Sqlite;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** An expression as SQLite is to run it, with its MySQL type. Its SQL needs no brackets around it. */
final class Expr
{
    /**
     * @param string|null $sql null for a constant
     * @param Table|null $table with $column: where its values are stored, if they are read as they are
     * @param string|null $sortKey a derived table's column that holds Keys::text() of it
     * @param Expr|null $castFrom for a date that is made of another value: that value, which is read more leniently in
     *     a comparison or as a time
     * @param Expr|null $asNumber what it is in a sum, where its value does not tell: an integer variable may have been
     *     given a fraction, LEAST of texts is the least of their numbers, and AVG has more digits as a double
     * @param Expr|null $timeFrom for a cast to TIME: its argument. If that is no time, a comparison takes it for zero
     */
    public function __construct(
        private readonly ?string $sql,
        public readonly Type $type,
        public readonly int|float|string|null $value = null,
        public readonly ?Table $table = null,
        public readonly ?Column $column = null,
        public readonly ?string $sortKey = null,
        public readonly ?Expr $castFrom = null,
        public readonly ?Expr $asNumber = null,
        public readonly ?Expr $timeFrom = null,
    ) {
    }

    /** A value that PHP knows already, in the form that Kind describes. */
    public static function constant(int|float|string|null $value, Type $type): self
    {
        if ($value === null) {
            return new self(null, $type);
        }
        if ($type->form === Form::Real) {
            return new self(
                null,
                Type::decimal($type->scale, $type->digits),
                Decimal::round(Decimal::ofDouble((float) $value), $type->scale),
            );
        }
        return new self(null, $type, match ($type->kind) {
            Kind::Int => (int) $value,
            Kind::Double => (float) $value,
            default => (string) $value,
        });
    }

    public static function null(): self
    {
        return new self(null, new Type(Kind::Null));
    }

    public static function int(int $value): self
    {
        return new self(null, Type::int(strlen((string) $value)), $value);
    }

    public static function text(?string $value): self
    {
        return new self(null, Type::text(), $value);
    }

    public static function boolean(string $sql): self
    {
        return new self("($sql)", Type::boolean());
    }

    public function isConstant(): bool
    {
        return $this->sql === null;
    }

    public function isNull(): bool
    {
        return $this->sql === null && $this->value === null;
    }

    /** The same values, taken as another type. */
    public function as(Type $type): self
    {
        return new self($this->sql, $type, $this->value);
    }

    /** The same values, read from elsewhere, as from a derived table. */
    public function at(string $sql): self
    {
        return new self($sql, $this->type, null, $this->table, $this->column);
    }

    public function asCastOf(Expr $argument): self
    {
        return new self($this->sql, $this->type, $this->value, castFrom: $argument);
    }

    public function asTimeOf(Expr $argument): self
    {
        while (($from = $argument->timeFrom ?? $argument->castFrom) !== null) {
            $argument = $from;
        }
        return new self($this->sql, $this->type, $this->value, timeFrom: $argument);
    }

    public function sql(): string
    {
        return $this->sql ?? Sqlite::literal($this->value, $this->type->isBinary());
    }
}
