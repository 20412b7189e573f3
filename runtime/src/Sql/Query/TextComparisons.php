<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Schema\SpellingIndex;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Sqlite;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Types\Charset;
use Mayfly\Sql\Types\Collation;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\LikePattern;
use Mayfly\Sql\Types\Type;

/** Compares texts by their collation, and keeps a column's index in use where it has one. */
final class TextComparisons
{
    /** How much of a LIKE pattern's start is looked up in an index. */
    private const INDEXED_CHARACTERS = 32;

    public static function compare(string $operator, Expr $left, Expr $right, Scope $scope): Expr
    {
        $collation = $scope->collationOf($left, $right);
        [$left, $right] = [self::readAs($collation, $left), self::readAs($collation, $right)];
        if ($operator !== '=' && $operator !== '<>') {
            return self::byCollation($operator, $left, $right, $collation);
        }
        // With both, SQLite can read either table first.
        $tests = array_filter([
            self::byKeys($left, $right, $collation),
            self::lookup($left, $right, $collation, $scope),
        ]);
        $equals =
            $tests === [] ? self::scan($left, $right, $collation) : Conditions::logic('AND', array_values($tests));
        return $operator === '=' ? $equals : Expr::boolean("NOT {$equals->sql()}");
    }

    /**
     * Null where no index can help.
     *
     * @param list<Expr> $values
     */
    public static function in(Expr $subject, array $values, Scope $scope): ?Expr
    {
        $spellings = $scope->compilation->spellings;
        if (
            !$spellings->isIndexed($subject) || $scope->collationOf($subject, ...$values) !== $subject->type->collation
        ) {
            return null;
        }
        $texts = [];
        foreach ($values as $value) {
            if (!$value->isConstant()) {
                return null;
            }
            array_push($texts, ...($value->value === null ? [null] : $spellings->of((string) $value->value, $subject)));
        }
        $lookup = Expr::boolean(
            "{$subject->sql()} IN (" . implode(', ', array_map(Sqlite::literal(...), $texts)) . ')',
        );
        if (!str_contains(implode(array_filter($texts)), "\0")) {
            return $lookup;
        }
        $keys = Comparisons::keys(Kind::Text, [$subject, ...$values], $scope);
        return Expr::boolean("{$lookup->sql()} AND $keys[0] IN (" . implode(', ', array_slice($keys, 1)) . ')');
    }

    public static function like(Node $node, Scope $scope): Expr
    {
        $operands = $scope->compileAll($node->arguments);
        [$subject, $pattern, $escape] = [$operands[0], Convert::text($operands[1]), $operands[2] ?? null];
        $collation = $scope->collationOf(Convert::text($subject), $pattern);
        $default = $scope->session->mode->has('NO_BACKSLASH_ESCAPES') ? '' : '\\';
        $character = $escape === null
            ? $default
            : ((string) $scope->compilation->evaluate(Convert::text($escape))->value ?: $default);
        if (mb_strlen($character, 'UTF-8') > 1) {
            throw new SqlError(1210, 'Incorrect arguments to ESCAPE');
        }
        $text = Convert::text($subject);
        if ($collation->isBinary()) {
            [$text, $pattern] = [Convert::bytes($subject), Convert::bytes($pattern)];
        }
        $exact = Call::of('isLike', [$collation, $text, $pattern, $character], Type::boolean());

        $spellings = $scope->compilation->spellings;
        if (!is_string($pattern->value) || !$collation->ignoresCase || !$spellings->isIndexed($subject)) {
            return $exact;
        }
        $like = new LikePattern($pattern->value, $character, $collation);
        $native = $like->forPlainText();
        $test = "{$subject->sql()} LIKE " . Sqlite::literal($native) . " ESCAPE '\\'";
        if ($native !== null && $spellings->isPlain($subject)) {
            return Expr::boolean($test);
        }
        $ranges = $collation === $subject->type->collation ? self::ranges($subject, $like, $spellings) : [];
        if ($ranges !== []) {
            // SQLite uses indexes for an OR of ANDs, and not for an OR within one of those.
            $within = static fn (Expr $range): Expr => Conditions::logic('AND', [$range, $exact]);
            return Conditions::logic('OR', array_map($within, $ranges));
        }
        return $native === null
            ? $exact
            : Expr::boolean("($test OR " . SpellingIndex::condition($subject->sql()) . ") AND {$exact->sql()}");
    }

    /** @return list<Expr> the ranges of the column's index that hold all that can match, if the pattern's start tells */
    private static function ranges(Expr $column, LikePattern $pattern, Spellings $spellings): array
    {
        $start = array_slice($pattern->start(), 0, self::INDEXED_CHARACTERS);
        // A control character or a mark may weigh nothing, as a NUL does, at which SQLite stops comparing.
        if (!preg_match('/\A[^\p{C}\p{M}]+\z/u', implode($start))) {
            return [];
        }
        $range = static fn (string $text): Expr => Expr::boolean(
            "{$column->sql()} BETWEEN " . Sqlite::literal($text) . ' AND ' . Sqlite::literal("$text\xFF"),
        );
        return array_map($range, $spellings->ofStart($start, $column));
    }

    /** Bytes that meet a text are in its character set, though the text is stored as UTF-8. */
    private static function readAs(Collation $collation, Expr $expr): Expr
    {
        return $expr->type->isBinary() && !Charset::isAsStored($collation->charset)
            ? Call::of('decoded', [$expr, $collation->charset], Type::text($collation, $expr->type->coercibility))
            : $expr;
    }

    private static function byCollation(string $operator, Expr $left, Expr $right, Collation $collation): Expr
    {
        if ($collation->isBinary()) {
            return Expr::boolean(Keys::text($left, $collation) . " $operator " . Keys::text($right, $collation));
        }
        return Expr::boolean(
            Call::of('compareText', [$collation, $left, $right], Type::double())->sql() . " $operator 0",
        );
    }

    /** An equality with a derived table's column, for which SQLite can then make an index of its own. */
    private static function byKeys(Expr $left, Expr $right, Collation $collation): ?Expr
    {
        $ready = static fn (Expr $expr): ?string => $expr->type->collation === $collation ? $expr->sortKey : null;
        if ($ready($left) === null && $ready($right) === null) {
            return null;
        }
        return Expr::boolean(
            ($ready($left) ?? Keys::text($left, $collation)) . ' = '
                . ($ready($right) ?? Keys::text($right, $collation)),
        );
    }

    /** An equality of columns and constants with no index. SQLite settles most rows by their first characters. */
    private static function scan(Expr $left, Expr $right, Collation $collation): Expr
    {
        $exact = self::byCollation('=', $left, $right, $collation);
        $isCheap = static fn (Expr $expr): bool => $expr->column !== null || $expr->isConstant();
        if ($collation->isBinary() || !$isCheap($left) || !$isCheap($right)) {
            return $exact;
        }
        [$first, $second] = ["unicode({$left->sql()})", "unicode({$right->sql()})"];
        $differ = "$first BETWEEN 33 AND 126 AND $second BETWEEN 33 AND 126 AND $first | 32 <> $second | 32";
        return Expr::boolean("CASE WHEN $differ THEN 0 ELSE {$exact->sql()} END");
    }

    /** An equality that SQLite can answer from an index. */
    private static function lookup(Expr $left, Expr $right, Collation $collation, Scope $scope): ?Expr
    {
        $spellings = $scope->compilation->spellings;
        $isAlike = $left->type->collation?->ignoresCase === $right->type->collation?->ignoresCase;
        if ($isAlike && $spellings->isPlain($left) && $spellings->isPlain($right)) {
            return Expr::boolean("{$left->sql()} = {$right->sql()}");
        }
        $tests = [];
        foreach ([[$left, $right], [$right, $left]] as [$column, $other]) {
            $own = $column->type->collation;
            // What is equal byte for byte is equal by any collation.
            if (
                $own === null || !$spellings->isIndexed($column)
                || ($own !== $collation && $collation->weights() !== null)
            ) {
                continue;
            }
            $spelled = self::readAs($own, $collation->isBinary() ? Convert::bytes($other) : $other);
            $tests[] = self::amongSpellings($column, $spelled->as(Type::text($own)), $own, $scope);
            if ($own !== $collation) {
                $tests[] = self::byCollation('=', $left, $right, $collation);
            }
        }
        return isset($tests[1]) ? Conditions::logic('AND', $tests) : $tests[0] ?? null;
    }

    private static function amongSpellings(Expr $column, Expr $other, Collation $collation, Scope $scope): Expr
    {
        $known = $other->isConstant() ? self::in($column, [$other], $scope) : null;
        if ($known !== null) {
            return $known;
        }
        if ($scope->compilation->spellings->isPlain($column)) {
            return Expr::boolean(Keys::uncollated("({$column->sql()} = " . Keys::plain($other, $collation) . ')'));
        }
        $list = $scope->compilation->spellings->listAtRunTime($other, $column);
        $exact = self::byCollation('=', $column, $other, $collation);
        return Expr::boolean("{$column->sql()} IN ($list) AND {$exact->sql()}");
    }
}
