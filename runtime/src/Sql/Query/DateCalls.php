<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Session;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Interval;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Moment;
use Mayfly\Sql\Types\Type;

/** The date functions whose type depends on their arguments, and those that read the clock. */
final class DateCalls
{
    /** Where each part is in a datetime's text. */
    private const PLACES = [
        'YEAR' => '1, 4', 'MONTH' => '6, 2', 'DAY' => '9, 2', 'HOUR' => '12, 2', 'MINUTE' => '15, 2',
        'SECOND' => '18, 2',
    ];

    /** DATE_ADD and its kin, whose second argument is no value. */
    public static function ofInterval(string $name, Node $node, Scope $scope): ?Expr
    {
        $sign = ['DATE_ADD' => 1, 'ADDDATE' => 1, 'DATE_SUB' => -1, 'SUBDATE' => -1][$name] ?? null;
        if ($sign === null) {
            return null;
        }
        [$start, $amount] = $node->arguments + [null, null];
        if ($start === null || $amount === null || ($amount->op !== Op::Interval && str_contains($name, '_'))) {
            throw new SqlError(1064, "You have an error in your SQL syntax; $name takes a date and an INTERVAL");
        }
        $interval = $amount->op === Op::Interval ? $amount : new Node(Op::Interval, 'DAY', [$amount]);
        return self::add($scope->compile($start), $interval, $sign, $scope);
    }

    public static function add(Expr $start, Node $interval, int $sign, Scope $scope): Expr
    {
        $unit = $interval->text;
        $given = $scope->compile($interval->arguments[0]);
        $amount = match (true) {
            $unit === 'SECOND' => Convert::decimal($given),
            str_contains($unit, '_') => Convert::text($given),
            default => Convert::text(Convert::int($given)),
        };
        $ownScale = str_ends_with($unit, 'MICROSECOND') ? 6 : ($unit === 'SECOND' ? min(6, $amount->type->scale) : 0);
        $kind = $start->type->kind;
        $type = new Type($kind === Kind::Time ? $kind : Kind::Datetime, max($start->type->scale, $ownScale));
        if ($kind === Kind::Time) {
            return Call::of('addToTime', [$start, $amount, $unit, $sign], $type);
        }
        if ($kind->hasDate()) {
            $isDate = $kind === Kind::Date && Interval::isWholeDays($unit);
            return Call::of('addToDate', [$start, $amount, $unit, $sign], $isDate ? new Type(Kind::Date) : $type);
        }
        $scale = max(Convert::secondDigits($start), $ownScale);
        return Call::of('addToText', [Convert::text($start), $amount, $unit, $sign, $scale], Type::dateText($scale));
    }

    /** @return (\Closure(Expr...): Expr)|null */
    public static function form(string $name, Scope $scope): ?\Closure
    {
        $session = $scope->session;
        $now = static fn (?Expr $scale = null): Expr => self::now($session, str_starts_with($name, 'UTC'), $scale);
        return match ($name) {
            'NOW', 'UTC_TIMESTAMP' => $now,
            'CURDATE', 'UTC_DATE' => static fn (): Expr => Convert::date($now()),
            'CURTIME', 'UTC_TIME' => static fn (?Expr $scale = null): Expr => Convert::time($now($scale)),
            'DATE' => static fn (Expr $value): Expr => Convert::date($value)->asCastOf($value),
            'LAST_DAY' => static fn (Expr $value): Expr
                => self::lastDay(Convert::datetime($value))->asCastOf(self::lastDay(Comparisons::comparedDate($value))),
            'TIME' => static fn (Expr $value): Expr => Convert::time($value)->asTimeOf($value),
            'TIMESTAMP' => static fn (Expr $date, ?Expr $time = null): Expr
                => $time === null
                    ? Convert::datetime($date)->asCastOf($date)
                    : self::addTime(Convert::datetime($date), $time, 1),
            'YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND', 'MICROSECOND', 'QUARTER'
                => static fn (Expr $value): Expr => self::part($name, $value),
            'EXTRACT' => static fn (Expr $unit, Expr $value): Expr => self::extract((string) $unit->value, $value),
            'ADDTIME', 'SUBTIME' => static fn (Expr $start, Expr $time): Expr
                => self::addTime($start, $time, $name === 'ADDTIME' ? 1 : -1),
            'TIMEDIFF' => self::timeDifference(...),
            'TIME_TO_SEC' => static fn (Expr $value): Expr => self::seconds('secondsOfTime', Convert::time($value)),
            'UNIX_TIMESTAMP' => static fn (?Expr $value = null): Expr => $value === null
                ? Expr::int(intdiv($session->now, 1_000_000))
                : self::unixTimestamp($value),
            'FROM_UNIXTIME' => static fn (Expr $seconds, ?Expr $format = null): Expr
                => self::fromUnix($seconds, $format),
            'STR_TO_DATE' => self::strToDate(...),
            default => null,
        };
    }

    private static function now(Session $session, bool $isUtc, ?Expr $scale): Expr
    {
        $digits = (int) $scale?->value;
        if ($digits > 6) {
            throw new SqlError(1426, "Too big precision $digits specified for 'now'. Maximum is 6");
        }
        $moment = Moment::ofUnix($session->now, $isUtc ? new \DateTimeZone('UTC') : $session->timeZone);
        return Expr::constant($moment?->text($digits), new Type(Kind::Datetime, $digits));
    }

    private static function lastDay(Expr $date): Expr
    {
        return Call::of('endOfMonth', [$date], new Type(Kind::Date));
    }

    private static function part(string $unit, Expr $value): Expr
    {
        $isOfDate = in_array($unit, ['YEAR', 'QUARTER', 'MONTH', 'DAY'], true);
        $kind = $value->type->kind;
        // wp-admin asks for the year and month of every post, so these stay in SQLite.
        if (
            isset(self::PLACES[$unit]) && !$value->isConstant()
            && ($isOfDate ? $kind->hasDate() : $kind === Kind::Datetime)
        ) {
            return new Expr("CAST(substr({$value->sql()}, " . self::PLACES[$unit] . ') AS INTEGER)', Type::int(4));
        }
        return $isOfDate
            ? Call::of('partOfDate', [Convert::datetime($value), $unit], Type::int(4))
            : Call::of('partOfTime', [Convert::time($value), $unit], Type::int(6));
    }

    private static function extract(string $unit, Expr $value): Expr
    {
        if (Interval::isWholeDays($unit) && !($unit === 'DAY' && $value->type->kind === Kind::Time)) {
            return Call::of('partOfDate', [Convert::datetime($value), $unit], Type::int(6));
        }
        return Call::of('extractFromTime', [self::textWithTime($value), $unit], Type::int(14));
    }

    private static function addTime(Expr $start, Expr $time, int $sign): Expr
    {
        $kind = $start->type->kind;
        $scale = max(Convert::secondDigits($start), Convert::secondDigits($time));
        $hasScale = !in_array($kind, [Kind::Text, Kind::Double], true) || $start->type->form === Form::DateText;
        $arguments = [self::textWithTime($start), self::textWithTime($time), $sign, $hasScale ? $scale : -1];
        $sum = Call::of('addTimes', $arguments, Type::text());
        return match (true) {
            $kind->hasDate() => Convert::datetime($sum, $scale),
            $kind === Kind::Time => Convert::time($sum, $scale),
            default => $sum,
        };
    }

    private static function timeDifference(Expr $left, Expr $right): Expr
    {
        $type = new Type(Kind::Time, max(Convert::secondDigits($left), Convert::secondDigits($right)));
        if (($left->type->kind === Kind::Date) !== ($right->type->kind === Kind::Date)) {
            return Expr::constant(null, $type);
        }
        $text = static fn (Expr $value): Expr => self::textWithTime(Convert::withAnyDay($value));
        return Call::of('subtractTimes', [$text($left), $text($right)], $type);
    }

    /** A DATE's own text would be read as a time. */
    private static function textWithTime(Expr $value): Expr
    {
        return Convert::text($value->type->kind === Kind::Date ? Convert::datetime($value) : $value);
    }

    private static function seconds(string $function, Expr $value): Expr
    {
        $scale = $value->type->scale;
        return Call::of($function, [$value], $scale > 0 ? Type::decimal($scale) : Type::int(11));
    }

    /** A TIMESTAMP column holds these seconds, and its zero date is 0. */
    private static function unixTimestamp(Expr $value): Expr
    {
        $seconds = self::seconds('secondsSinceEpoch', Convert::datetime($value));
        if ($value->type->declared?->name !== 'timestamp') {
            return $seconds;
        }
        $zero = Expr::constant(0, $seconds->type)->sql();
        return new Expr(
            "coalesce({$seconds->sql()}, CASE WHEN {$value->sql()} IS NOT NULL THEN $zero END)",
            $seconds->type,
        );
    }

    private static function fromUnix(Expr $seconds, ?Expr $format): Expr
    {
        $scale = Convert::number($seconds)->type->scale;
        $type = new Type(
            Kind::Datetime,
            min(6, $scale),
            $scale === Type::FLOATING ? Form::OptionalFraction : Form::Plain,
        );
        $exact = $seconds->type->kind === Kind::Double
            ? Call::of('secondsOfDouble', [$seconds], Type::decimal(9))
            : Convert::decimal($seconds);
        $moment = Call::of('datetimeOfEpoch', [$exact], $type);
        return $format === null
            ? $moment
            : Call::of('dateFormat', [$moment, Convert::text($format)], Type::text(form: Form::Formatted));
    }

    /** The format decides whether the result is a date, a time or both. */
    private static function strToDate(Expr $text, Expr $format): Expr
    {
        $format = Convert::text($format);
        preg_match_all('/%(.)/', $format->isConstant() ? "$format->value" : '%Y%H%f', $found);
        $letters = implode($found[1]);
        $hasTime = strpbrk($letters, 'fHhIiklprSsT') !== false;
        $type = new Type(Kind::Datetime, str_contains($letters, 'f') ? 6 : 0);
        if ($hasTime && strpbrk($letters, 'abcjMmUuVvWwXxYy') === false) {
            return Call::of('timeByFormat', [Convert::text($text), $format], new Type(Kind::Time, $type->scale));
        }
        return Call::of('dateByFormat', [Convert::text($text), $format], $hasTime ? $type : new Type(Kind::Date));
    }
}
