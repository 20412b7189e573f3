<?xml version="1.0"?>
<ruleset name="Mayfly">
    <description>PSR-12, with 120 columns as a hard limit.</description>
    <arg value="s"/>
    <arg name="basepath" value="."/>
    <rule ref="PSR12"/>
    <!-- WordPress is configured by constants, so the scripts that start it must both define and run. -->
    <rule ref="PSR1.Files.SideEffects">
        <exclude-pattern>*/(entry/*|wp-config|db)\.php</exclude-pattern>
    </rule>
    <rule ref="Generic.PHP.Syntax"/>
    <rule ref="Generic.PHP.RequireStrictTypes">
        <exclude-pattern>migrate/vm/remote/</exclude-pattern>
    </rule>
    <!-- That folder runs on PHP 5.6, which has neither strict types nor a constant's visibility. -->
    <rule ref="PSR12.Properties.ConstantVisibility">
        <exclude-pattern>migrate/vm/remote/</exclude-pattern>
    </rule>
    <rule ref="Generic.Files.LineLength">
        <properties>
            <property name="lineLimit" value="120"/>
            <property name="absoluteLineLimit" value="120"/>
        </properties>
    </rule>
</ruleset>
