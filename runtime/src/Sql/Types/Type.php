<?php

declare(strict_types=1);

namespace Mayfly\Sql\Types;

/** The MySQL type of an expression. */
final class Type
{
    /** The scale of a double that shows as many digits as it needs. */
    public const FLOATING = 39;
    public const LARGEST_SCALE = 38;
    public const INT_DIGITS = 10;
    public const BIGINT_DIGITS = 19;

    /** Where collations meet, the lowest of these wins. */
    public const EXPLICIT = 0;

    /** Made of columns in two collations of a character set. It is sorted and grouped by its bytes. */
    public const MIXED = 1;
    public const OF_COLUMN = 2;
    public const OF_LITERAL = 4;
    public const OF_NUMBER = 5;

    /**
     * @param int $scale digits after the point, of a number or of a second
     * @param int $digits the most that an Int can have, or a Decimal before its point. 19 stands for any more
     * @param Collation|null $collation of a Text. Null is the connection's
     * @param DataType|null $declared for a column, read as it is
     */
    public function __construct(
        public readonly Kind $kind,
        public readonly int $scale = 0,
        public readonly Form $form = Form::Plain,
        public readonly bool $isUnsigned = false,
        public readonly int $digits = self::BIGINT_DIGITS,
        public readonly ?Collation $collation = null,
        public readonly int $coercibility = self::OF_NUMBER,
        public readonly ?DataType $declared = null,
    ) {
    }

    public static function int(int $digits = self::BIGINT_DIGITS, bool $isUnsigned = false): self
    {
        return new self(Kind::Int, isUnsigned: $isUnsigned, digits: min($digits, self::BIGINT_DIGITS));
    }

    public static function boolean(): self
    {
        static $type = new self(Kind::Int, form: Form::Boolean, digits: 1);
        return $type;
    }

    public static function unsignedBigint(): self
    {
        return new self(Kind::Decimal, form: Form::UnsignedBigint, isUnsigned: true);
    }

    public static function decimal(int $scale, int $digits = self::BIGINT_DIGITS): self
    {
        return new self(Kind::Decimal, min($scale, self::LARGEST_SCALE), digits: min($digits, self::BIGINT_DIGITS));
    }

    public static function double(int $scale = self::FLOATING): self
    {
        return new self(Kind::Double, min($scale, self::FLOATING));
    }

    public static function text(
        ?Collation $collation = null,
        int $coercibility = self::OF_LITERAL,
        Form $form = Form::Plain,
    ): self {
        return new self(Kind::Text, form: $form, collation: $collation, coercibility: $coercibility);
    }

    public static function dateText(int $scale): self
    {
        return new self(Kind::Text, $scale, Form::DateText, coercibility: self::OF_LITERAL);
    }

    public static function binary(int $coercibility = self::OF_LITERAL): self
    {
        return self::text(Collation::named('binary'), $coercibility);
    }

    /** The text type of an operation on values of these types. */
    public static function textOf(Type ...$types): self
    {
        $winner = self::text(null, self::OF_NUMBER);
        foreach ($types as $type) {
            $lead = $winner->coercibility - $type->coercibility;
            if ($lead > 0 || ($lead === 0 && $type->collation?->outranks($winner->collation))) {
                $winner = $type;
            }
        }
        foreach ($winner->coercibility === self::OF_COLUMN && $winner->collation?->ignoresCase ? $types : [] as $type) {
            $isRival = $type->coercibility === self::OF_COLUMN && $type->collation !== $winner->collation;
            if ($isRival && $type->collation?->charset === $winner->collation?->charset) {
                return self::text($winner->collation, self::MIXED);
            }
        }
        return self::text($winner->collation, $winner->coercibility);
    }

    /** The type that holds values of all these: that of CASE, COALESCE or a column of a UNION. */
    public static function common(Type ...$types): self
    {
        $types = array_values(array_filter($types, static fn (Type $type): bool => $type->kind !== Kind::Null));
        if ($types === []) {
            return new self(Kind::Null);
        }
        $all = static fn (\Closure $test): bool => !in_array(false, array_map($test, $types), true);
        $hasVariable = in_array(Form::Variable, array_column($types, 'form'), true);
        $scale = max($hasVariable ? self::LARGEST_SCALE : 0, ...array_column($types, 'scale'));
        $isUnsigned = $all(static fn (Type $type): bool => $type->isUnsigned);
        return match (true) {
            $all(static fn (Type $type): bool => $type->form === Form::Boolean) => self::boolean(),
            $all(static fn (Type $type): bool => $type->kind === Kind::Int)
                => self::commonInt($types),
            $isUnsigned && $all(static fn (Type $type): bool => $type->isInteger()) => self::unsignedBigint(),
            $all(static fn (Type $type): bool => $type->kind === Kind::Int || $type->kind === Kind::Decimal)
                => self::decimal($scale, max(array_column($types, 'digits'))),
            $all(static fn (Type $type): bool => $type->kind->isNumber()) => self::commonDouble($types, $scale),
            $all(static fn (Type $type): bool => $type->kind === $types[0]->kind && $type->kind->isTemporal())
                => new self($types[0]->kind, $scale),
            $all(static fn (Type $type): bool => $type->kind->isTemporal()) => new self(Kind::Datetime, $scale),
            $all(static fn (Type $type): bool => $type->form === Form::Json || $type->form === Form::JsonValue)
                => self::text($types[0]->collation, $types[0]->coercibility, Form::Json),
            default => self::textOf(...$types),
        };
    }

    /** Whether it is an integer to MySQL. */
    public function isInteger(): bool
    {
        return $this->kind === Kind::Int || $this->form === Form::UnsignedBigint;
    }

    public function isBinary(): bool
    {
        return (bool) $this->collation?->isBinary();
    }

    /** Whether it is an ENUM or a SET, whose values are numbers too. */
    public function hasMembers(): bool
    {
        return $this->declared !== null && $this->declared->members !== [];
    }

    /** The type of one value that is picked from a column of this type. It has no place in an ENUM's list. */
    public function picked(): self
    {
        $form = $this->hasMembers() ? Form::Member : $this->form;
        return new self(
            $this->kind,
            $this->scale,
            $form,
            $this->isUnsigned,
            $this->digits,
            $this->collation,
            $this->coercibility,
        );
    }

    /** The value as a client gets it. */
    public function format(int|float|string $value): string
    {
        if ($this->form === Form::Variable) {
            return (string) $value;
        }
        $text = match ($this->kind) {
            Kind::Decimal => Decimal::round(is_float($value) ? Decimal::ofDouble($value) : "$value", $this->scale),
            Kind::Double => Doubles::format((float) $value, $this->scale, $this->form === Form::Float),
            Kind::Datetime
                => str_pad(strlen("$value") === 19 && $this->scale ? "$value." : "$value", $this->width(), '0'),
            default => (string) $value,
        };
        $text = $this->form === Form::OptionalFraction ? str_replace('.000000', '', $text) : $text;
        return str_pad($text, $this->declared?->paddedWidth() ?? 0, '0', STR_PAD_LEFT);
    }

    /** Whether PHP's own conversion to a string would not give what format() does. */
    public function needsFormat(): bool
    {
        return $this->kind === Kind::Decimal || $this->kind === Kind::Double
            || ($this->kind === Kind::Datetime && $this->scale > 0) || (int) $this->declared?->paddedWidth() > 0;
    }

    /** The length of a Date's or a Datetime's text. */
    public function width(): int
    {
        return $this->kind === Kind::Date ? 10 : 19 + ($this->scale > 0 ? 1 + $this->scale : 0);
    }

    /** @param non-empty-list<Type> $types */
    private static function commonInt(array $types): self
    {
        $digits = max(array_column($types, 'digits'));
        $hasBothSigns = count(array_unique(array_column($types, 'isUnsigned'))) > 1;
        return $hasBothSigns || in_array(Form::EitherSign, array_column($types, 'form'), true)
            ? new self(Kind::Int, form: Form::EitherSign, digits: $digits)
            : self::int($digits, $types[0]->isUnsigned);
    }

    /** @param list<Type> $types */
    private static function commonDouble(array $types, int $scale): self
    {
        foreach ($types as $type) {
            $isShortColumn = $type->kind === Kind::Int && $type->declared !== null && $type->digits <= 8;
            if ($type->form !== Form::Float && !$isShortColumn) {
                return self::double($scale);
            }
        }
        return new self(Kind::Double, $scale, Form::Float);
    }
}
