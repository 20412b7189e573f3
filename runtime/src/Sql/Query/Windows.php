<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Ordering;
use Mayfly\Sql\Syntax\Window;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** Functions with OVER. PHP cannot add one to SQLite, so these are the ones that SQLite has. */
final class Windows
{
    public static function compile(Node $node, Window $window, Scope $scope): Expr
    {
        if ($node->isDistinct) {
            throw SqlError::unsupported('DISTINCT in a window function');
        }
        $name = $node->text;
        $over = ' OVER (' . self::definition($window, $scope) . ')';
        $values = $scope->compileAll($node->arguments);
        $value = $values[0] ?? null;
        if ($value === null) {
            return match ($name) {
                'ROW_NUMBER', 'RANK', 'DENSE_RANK' => new Expr("$name()$over", Type::int(15)),
                'PERCENT_RANK', 'CUME_DIST' => new Expr("$name()$over", Type::double(10)),
                'COUNT' => new Expr("count(*)$over", Type::int(15)),
                default => throw SqlError::argumentCount($name),
            };
        }
        $count = new Expr("count({$value->sql()})$over", Type::int(15));
        return match ($name) {
            'COUNT' => $count,
            'NTILE' => new Expr('ntile(' . Convert::int($value)->sql() . ")$over", Type::int(15)),
            'SUM' => self::sum(Convert::number($value), $over),
            'AVG' => Arithmetic::binary('/', self::sum(Convert::number($value), $over), $count),
            'MIN', 'MAX' => new Expr(
                Keys::uncollated("$name(" . Keys::collated($value, $scope) . ")$over"),
                $value->type->picked(),
            ),
            'FIRST_VALUE', 'LAST_VALUE', 'NTH_VALUE', 'LAG', 'LEAD' => self::ofOtherRow($name, $values, $over),
            default => throw SqlError::unsupported("$name() as a window function"),
        };
    }

    private static function definition(Window $window, Scope $scope): string
    {
        while ($window->base !== null) {
            $base = $scope->windows[$window->base]
                ?? throw new SqlError(4009, "Window specification with name '$window->base' is not defined");
            $window = new Window(
                $base->base,
                $base->partition,
                $window->order ?: $base->order,
                $window->frame ?: $base->frame,
            );
        }
        $hasDistance = preg_match('/^RANGE.*\d/', $window->frame);
        $key = static fn (Node $node): string => $hasDistance
            ? Convert::double($scope->compile($node))->sql()
            : Keys::sort($scope->compile($node), $scope);
        $partition = array_map(
            static fn (Node $node): string => Keys::sort($scope->compile($node), $scope),
            $window->partition,
        );
        $order = array_map(
            static fn (Ordering $term): string => $key($term->node) . ($term->isDescending ? ' DESC' : ''),
            $window->order,
        );
        return ($partition === [] ? '' : 'PARTITION BY ' . implode(', ', $partition))
            . ($order === [] ? '' : ' ORDER BY ' . implode(', ', $order)) . " $window->frame";
    }

    private static function sum(Expr $number, string $over): Expr
    {
        $type = $number->type;
        if ($type->kind === Kind::Double) {
            return new Expr("sum({$number->sql()})$over", Type::double($type->scale));
        }
        // As whole numbers of the last digit they add up exactly, and too large a sum is an error.
        $unit = Expr::constant('1' . str_repeat('0', $type->scale), Type::decimal(0));
        $units = $type->kind === Kind::Int
            ? $number
            : Call::of('calculateInteger', ['*', Convert::rounded($number), $unit, 0], Type::int());
        $sum = new Expr("CAST(sum({$units->sql()})$over AS TEXT) || 'e-$type->scale'", Type::text());
        return Call::of('decimalOfText', [$sum], Type::decimal($type->scale));
    }

    /** @param list<Expr> $values the value, perhaps a number of rows, and perhaps a default */
    private static function ofOtherRow(string $name, array $values, string $over): Expr
    {
        $type = Type::common($values[0]->type, ($values[2] ?? Expr::null())->type);
        $arguments = [];
        foreach ($values as $at => $value) {
            $arguments[] = ($at === 1 ? Convert::int($value) : Convert::to($value, $type))->sql();
        }
        return new Expr("$name(" . implode(', ', $arguments) . ")$over", $type);
    }
}
