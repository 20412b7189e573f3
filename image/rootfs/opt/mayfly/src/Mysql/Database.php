<?php

declare(strict_types=1);

namespace Mayfly\Mysql;

use Mayfly\Driver\Errors;
use Mayfly\Settings;

/** WordPress's own wpdb, keeping the values of failed statements out of the log. */
final class Database extends \wpdb
{
    // phpcs:ignore PSR1.Methods.CamelCapsMethodName
    public function print_error(mixed $str = ''): mixed
    {
        $query = $this->last_query;
        $this->last_query = Settings::isDev() ? $query : Errors::withoutValues((string) $query);
        try {
            return parent::print_error($str);
        } finally {
            $this->last_query = $query;
        }
    }
}
