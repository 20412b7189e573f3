<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** The expressions that give one of their arguments. Its type is one that holds them all. */
final class ControlFlow
{
    /** SQLite takes no more than 127 arguments to a function. */
    private const MOST_ARGUMENTS = 100;

    public static function case(Node $node, Scope $scope): Expr
    {
        $parts = $scope->compileAll($node->arguments);
        $subject = $node->text === 'OF' ? array_shift($parts) : null;
        $otherwise = array_pop($parts) ?? Expr::null();
        [$tests, $results] = [[], []];
        foreach (array_chunk($parts, 2) as [$when, $then]) {
            [$tests[], $results[]] = [$when, $then];
        }
        return $subject === null
            ? self::choose($tests, $results, $otherwise)
            : self::match($subject, $tests, $results, $otherwise, $scope);
    }

    /**
     * @param list<Expr> $tests
     * @param list<Expr> $results one for each test
     */
    public static function choose(array $tests, array $results, Expr $otherwise): Expr
    {
        return self::branches('', array_map(Convert::truth(...), $tests), $results, $otherwise);
    }

    /** IF and NULLIF. Beside a NULL, an ENUM's value stays one. */
    public static function either(Expr $test, Expr $then, Expr $else): Expr
    {
        $chosen = self::choose([$test], [$then], $else);
        $type = ($then->type->kind === Kind::Null ? $else : $then)->type->picked();
        $hasNull = $then->type->kind === Kind::Null || $else->type->kind === Kind::Null;
        return $hasNull && $type->form === Form::Member ? $chosen->as($type) : $chosen;
    }

    /**
     * @param list<Expr> $values
     * @param list<Expr> $results one for each value
     */
    public static function match(
        Expr $subject,
        array $values,
        array $results,
        Expr $otherwise,
        Scope $scope,
        ?Kind $kind = null,
    ): Expr {
        [$subject, $values] = [Comparisons::unrounded($subject), array_map(Comparisons::unrounded(...), $values)];
        $kinds = array_map(static fn (Expr $value): string => Comparisons::kindOf($subject, $value)->name, $values);
        if ($kind === null && count(array_unique($kinds)) > 1) {
            $equals = static fn (Expr $value): Expr => Comparisons::compare('=', $subject, $value, $scope);
            return self::choose(array_map($equals, $values), $results, $otherwise);
        }
        $keys = Comparisons::keys($kind ?? Comparisons::kindOf($subject, ...$values), [$subject, ...$values], $scope);
        return self::branches((string) array_shift($keys), $keys, $results, $otherwise);
    }

    public static function coalesce(Expr ...$values): Expr
    {
        $type = Type::common(...array_column($values, 'type'));
        $sql = 'NULL';
        foreach (array_reverse(array_chunk($values, self::MOST_ARGUMENTS)) as $some) {
            $convert = static fn (Expr $value): string => Convert::to($value, $type)->sql();
            $sql = 'coalesce(' . implode(', ', array_map($convert, $some)) . ", $sql)";
        }
        return new Expr($sql, $type);
    }

    /** FIELD(). Unlike `=`, it compares all its arguments in one way, and dates as text. */
    public static function field(Scope $scope, Expr $subject, Expr ...$values): Expr
    {
        $asText = static fn (Expr $expr): Expr => $expr->type->kind->isTemporal() ? Convert::text($expr) : $expr;
        [$subject, $values] = [$asText($subject), array_values(array_map($asText, $values))];
        $places = array_map(Expr::int(...), range(1, count($values)));
        return self::match($subject, $values, $places, Expr::int(0), $scope, Comparisons::kindOf($subject, ...$values));
    }

    /** LEAST and GREATEST. */
    public static function extreme(string $function, Scope $scope, Expr ...$values): Expr
    {
        $types = array_column($values, 'type');
        $kinds = array_column($types, 'kind');
        $scale = max(array_map(Convert::secondDigits(...), $values));
        $hasNoDate = array_filter($values, Convert::isNoDate(...)) !== [];
        $numberType = static fn (Expr $value): Type
            => $value->type->kind === Kind::Null ? $value->type : Convert::number($value)->type;
        $type = match (Comparisons::kindOf(...$values)) {
            Kind::Datetime => in_array(Kind::Datetime, $kinds, true) || in_array(Kind::Time, $kinds, true)
                ? new Type(Kind::Datetime, $hasNoDate ? 6 : $scale)
                : new Type(Kind::Date),
            Kind::Time => new Type(Kind::Time, $scale),
            Kind::Text => Type::common(...$types),
            default => Type::common(...array_map($numberType, $values)),
        };
        if ($type->form === Form::Float && in_array(Kind::Int, $kinds, true)) {
            $type = Type::double($type->scale);
        }
        $values = $type->kind->hasDate() ? array_map(Comparisons::comparedDate(...), $values) : $values;
        $collated = static fn (Expr $value): string => Keys::candidate(Convert::to($value, $type), $scope);
        // Of equal texts MySQL gives the first, as SQLite's max() does and its min() does not.
        $arguments = array_map($collated, $function === 'min' ? array_reverse($values) : $values);
        $asNumber = $type->kind === Kind::Text
            ? self::extreme($function, $scope, ...array_map(Convert::double(...), $values))
            : null;
        $sql = Keys::uncollated("$function(" . implode(', ', $arguments) . ')');
        $result = new Expr($sql, $type, asNumber: $asNumber);
        return $hasNoDate && $type->kind->hasDate()
            ? Call::of('datetimeOfText', [$result], $type)->asCastOf($result)
            : $result;
    }

    /**
     * @param list<string> $whens
     * @param list<Expr> $results
     */
    private static function branches(string $subject, array $whens, array $results, Expr $otherwise): Expr
    {
        $type = Type::common(...array_column([...$results, $otherwise], 'type'));
        $sql = "CASE $subject";
        foreach ($whens as $at => $when) {
            $sql .= " WHEN $when THEN " . Convert::to($results[$at], $type)->sql();
        }
        $case = new Expr("$sql ELSE " . Convert::to($otherwise, $type)->sql() . ' END', $type);
        if (!$type->kind->hasDate() || array_filter(array_column([...$results, $otherwise], 'castFrom')) === []) {
            return $case;
        }
        $compared = array_map(Comparisons::comparedDate(...), $results);
        return $case->asCastOf(self::branches($subject, $whens, $compared, Comparisons::comparedDate($otherwise)));
    }
}
