<?php

declare(strict_types=1);

namespace Mayfly\Sql\Types;

/** What sets some values of a Kind apart. */
enum Form
{
    case Plain;
    /** An Int that is 0 or 1. */
    case Boolean;
    /** A Decimal that SQLite holds as a real. */
    case Real;
    /** A Decimal that is a BIGINT UNSIGNED to MySQL, and may be too large for SQLite's integers. */
    case UnsignedBigint;
    /** An Int that is a DECIMAL to MySQL, since it may be a signed integer or an unsigned one. */
    case EitherSign;

    /** A Datetime that shows the digits of a second only if they are not zero. */
    case OptionalFraction;

    /** A Double that shows six digits. */
    case Float;
    /** A Text, such as 0x41, that is a number where one is wanted. */
    case Bytes;
    /** A Text that a sum of dates gave, which is a date where a number is wanted. Its scale is that of its seconds. */
    case DateText;

    /** A Text that was picked from an ENUM or a SET. As a number it is the integer that it spells. */
    case Member;

    /** A Text that DATE_FORMAT gave. As a number or a date it has no fraction. */
    case Formatted;

    /** A Decimal in a user variable. It shows its own digits, but a sum with it shows all that a DECIMAL can have. */
    case Variable;

    /** A Text that other JSON functions take as a document, and not as a string. */
    case Json;
    /** The same, from JSON_EXTRACT. In a sum or a comparison it counts as the value that it spells. */
    case JsonValue;
}
